// snippet: tutorial-bank-test
package bank;

import dev.junkfood.ceb.spring.test.CommandTest;
import dev.junkfood.ceb.test.CommandFixture;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;

@CommandTest
class BankTest {
    @Autowired
    CommandFixture fixture;

    @Test
    void heldMoneyCannotBeTransferred() {
        fixture.givenOn("a1", new Opened("c1", "Ann", 100), new Held(-80))
                .givenOn("a2", new Opened("c2", "Bob", 0))
                .when(new Transfer("a1", "a2", 30))
                .thenRefused("Overdrawn");
    }

    @Test
    void aHoldSchedulesItsRelease() {
        fixture.given(new Opened("c1", "Ann", 100))
                .when(new Hold("a1", 80, 60))
                .thenEvents(new Held(-80))
                .thenScheduled(new Release("a1", 80));
    }
}
// end snippet
