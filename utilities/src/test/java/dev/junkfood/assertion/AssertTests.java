package dev.junkfood.assertion;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.URL;
import java.net.URLClassLoader;
import org.junit.jupiter.api.Test;

class AssertTests {
    @Test
    void onlyAFalseConditionThrows() {
        int stock = 3;
        // snippet: assert
        Assert.that("stock is never negative", () -> stock >= 0);
        Assert.that(stock < 100);
        // end snippet

        assertThatThrownBy(() -> Assert.that("sold out", () -> stock == 0))
                .isInstanceOf(AssertionFailedError.class)
                .hasMessage("sold out");
        assertThatThrownBy(() -> Assert.that(() -> false)).hasMessage("Assertion failed");
        assertThatThrownBy(() -> Assert.that(false)).isInstanceOf(AssertionFailedError.class);
    }

    @Test
    void itThrowsWithTheJvmsAssertionsOff() throws Exception {
        URL classes = Assert.class.getProtectionDomain().getCodeSource().getLocation();
        try (URLClassLoader loader = new URLClassLoader(new URL[] {classes}, null)) {
            loader.clearAssertionStatus();
            Class<?> unchecked = loader.loadClass(Assert.class.getName());

            assertThat(unchecked.desiredAssertionStatus()).isFalse();
            assertThatThrownBy(() -> unchecked.getMethod("that", boolean.class).invoke(null, false))
                    .hasRootCauseMessage("Assertion failed");
        }
    }
}
