package example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.spring.test.CommandTest;
import dev.junkfood.ceb.test.CommandFixture;
import java.math.BigDecimal;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;

@CommandTest(properties = {"ceb.locale=de-DE", "ceb.signing-keys=${KEYS_OF_PRODUCTION}"})
class SliceTest {
    @Autowired
    CommandFixture fixture;

    @Autowired
    ApplicationContext context;

    /** It has no handler, so the bus could not be built if it were found. */
    record OfThisTest() implements Command {}

    @Test
    void theFixtureHasTheHandlersWithTheirBeansAndTheApplicationsLocale() {
        fixture.when("paint", Map.of("color", "red", "litres", "1,500"))
                .thenEvents(new Shop.Painted("red", new BigDecimal("15.000")));
    }

    @Test
    void aValidatorGetsItsBean() {
        fixture.when(new Shop.Paint("plaid", BigDecimal.ONE)).thenViolations("color");
    }

    @Test
    void givenEventsAreHistory() {
        fixture.given(new Shop.Painted("red", BigDecimal.ONE))
                .when(new Shop.Paint("red", BigDecimal.ONE))
                .thenRefused("Painted");
    }

    @Test
    void thereIsNoBusAndNoDatabase() {
        assertThat(context.getBeanNamesForType(Bus.class)).isEmpty();
        assertThat(context.getBeanNamesForType(MongoClient.class)).isEmpty();
    }
}
