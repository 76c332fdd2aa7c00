package dev.junkfood.spring;

import dev.junkfood.ceb.spring.test.CommandTest;
import dev.junkfood.ceb.test.CommandFixture;
import java.math.BigDecimal;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

// snippet: spring-slice
@CommandTest
class WidgetCreateTest {
    @Autowired
    CommandFixture fixture;

    @Test
    void aWidgetCostsWhatItsPaintDoes() {
        fixture.when(new WidgetCreate("Cog", "blue"))
                .thenEvents(new WidgetCreated("Cog", "blue", new BigDecimal("2.25")));
    }

    @Test
    void thePaintMustBeInStock() {
        fixture.when(new WidgetCreate("Cog", "plaid")).thenViolations("color");
    }
}
// end snippet
