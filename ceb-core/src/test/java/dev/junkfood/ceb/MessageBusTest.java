package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.binding.Violation;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;

class MessageBusTest {
    // snippet: message-bus-query
    record PriceQuery(@NotBlank String name, int quantity) {}
    // end snippet

    @Test
    void anotherKindOfMessageIsBoundValidatedAndExecuted() {
        // snippet: message-bus
        MessageBus<PriceQuery, Integer> prices = MessageBus.<PriceQuery, Integer>builder(
                        (query, options) -> 5 * query.quantity())
                .register(PriceQuery.class)
                .build();

        MessageBus.Reply<Integer> reply = prices.send("price_query", Map.of("name", "Sprocket", "quantity", "3"));
        // end snippet

        assertThat(reply).isEqualTo(new MessageBus.Reply<>(15, List.of()));
        assertThat(prices.send(new PriceQuery("", 1)).violations())
                .extracting(Violation::field)
                .containsExactly("name");
        assertThatThrownBy(() -> prices.send("price", Map.of()))
                .hasMessageContainingAll("\"price_query\"", "MessageBus.builder");
        prices.close();
    }

    @Test
    void interceptorsAndALocaleApply() {
        try (MessageBus<PriceQuery, Integer> prices = MessageBus.<PriceQuery, Integer>builder(
                        (query, options) -> query.quantity())
                .register(PriceQuery.class)
                .locale(Locale.GERMANY)
                .ignoreUnknownParameters()
                .intercept((query, options, next) -> -next.execute(query, options))
                .build()) {
            assertThat(prices.send("price_query", Map.of("name", "a", "quantity", "1.000", "page", "2"))
                            .value())
                    .isEqualTo(-1000);
        }
    }
}
