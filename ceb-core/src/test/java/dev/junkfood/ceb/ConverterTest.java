package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ConverterTest {
    private final InMemoryStore store = new InMemoryStore();

    /** As if from a library: it has no annotations, and no constructor that fits its fields. */
    static final class Money {
        private final long cents;
        private final String currency;

        private Money(String text) {
            if (!text.matches("[0-9]+ [A-Z]{3}")) {
                throw new IllegalArgumentException("must be an amount such as 250 EUR");
            }
            cents = Long.parseLong(text.substring(0, text.indexOf(' ')));
            currency = text.substring(text.indexOf(' ') + 1);
        }

        static Money parse(String text) {
            return new Money(text);
        }

        @Override
        public String toString() {
            return cents + " " + currency;
        }
    }

    static class PricedEvent extends BaseEvent {
        public Money price;
        public Map<Money, List<Money>> discounts = Map.of();
    }

    record Sku(String code) {}

    static class StockedEvent extends BaseEvent {
        public Sku sku = new Sku("A1");
    }

    private BusBuilder builder() {
        return Bus.builder(store).steppedByHand();
    }

    @Test
    void aConverterServesFieldsElementsKeysAndParameters() {
        BusBuilder builder = builder().register(PricedEvent.class);
        // snippet: converter
        builder.converter(Money.class, Money::toString, Money::parse);
        // end snippet
        try (Bus bus = builder.build()) {
            EventRecord record = bus.sendEvent("priced", Map.of("price", "250 EUR", "discounts[9 EUR]", "1 EUR"))
                    .record();

            assertThat(record.data())
                    .isEqualTo(Map.of("price", "250 EUR", "discounts", Map.of("9 EUR", List.of("1 EUR"))));
            assertThat(((PricedEvent) bus.audit().read(record)).discounts).hasToString("{9 EUR=[1 EUR]}");
            assertThatThrownBy(() -> bus.sendEvent("priced", Map.of("price", "lots")))
                    .isInstanceOf(InvalidEventException.class)
                    .hasMessageContaining("must be an amount such as 250 EUR");
        }
    }

    @Test
    void aConverterThatLosesPartOfAValueIsFoundOutBeforeTheCommit() {
        try (Bus bus = builder()
                .register(PricedEvent.class)
                .converter(Money.class, Long.class, money -> money.cents, cents -> Money.parse(cents + " EUR"))
                .build()) {
            PricedEvent dollars = new PricedEvent();
            dollars.price = Money.parse("5 USD");

            assertThat(bus.sendEvent("priced", Map.of("price", "5")).record().data())
                    .containsEntry("price", 5L);
            assertThatThrownBy(() -> bus.sendEvent(dollars))
                    .hasMessageContaining("\"price\" would read back as a different value");
        }
    }

    @Test
    void recordsFromBeforeAClassHadAConverterStillRead() {
        try (Bus before = builder().register(StockedEvent.class).build();
                Bus after = builder()
                        .register(StockedEvent.class)
                        .converter(Sku.class, Sku::code, Sku::new)
                        .build()) {
            EventRecord old = before.sendEvent(new StockedEvent()).record();

            assertThat(old.data()).containsEntry("sku", Map.of("code", "A1"));
            assertThat(((StockedEvent) after.audit().read(old)).sku).isEqualTo(new Sku("A1"));
            assertThat(after.sendEvent(new StockedEvent()).record().data()).containsEntry("sku", "A1");
        }
    }

    @Test
    void aMessageBusTakesConvertersToo() {
        record Quote(Money price) {}
        try (MessageBus<Quote, Long> quotes = MessageBus.<Quote, Long>builder((quote, options) -> quote.price().cents)
                .register(Quote.class)
                .converter(Money.class, Money::toString, Money::parse)
                .build()) {
            assertThat(quotes.send("quote", Map.of("price", "7 EUR")).value()).isEqualTo(7);
        }
    }

    @Test
    void aMissingARepeatedAndACircularConverterAreRefused() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder().register(PricedEvent.class).build())
                .withMessageContainingAll("Money", "\"price\"", "converter");
        assertThatIllegalArgumentException()
                .isThrownBy(() ->
                        builder().converter(Sku.class, Sku::code, Sku::new).converter(Sku.class, Sku::code, Sku::new))
                .withMessageContaining("two converters");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> builder()
                        .register(StockedEvent.class)
                        .converter(Sku.class, Sku.class, sku -> sku, sku -> sku)
                        .build())
                .withMessageContainingAll("\"sku\"", "same type again");
    }
}
