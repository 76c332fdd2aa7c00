package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.junkfood.ceb.Accounts.Credited;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.binding.Default;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import jakarta.validation.constraints.Size;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class RecordBindingTest {
    private final Store store = new InMemoryStore();

    private <C extends Command> BusBuilder builder(Class<C> type) {
        return Bus.builder(store).steppedByHand().handle(type, (command, context) -> {});
    }

    record Book(
            @NotBlank String guest,
            int from,
            int to,
            @Positive int beds,

            @Sensitive @Size(min = 8, message = "${validatedValue} is short")
            String code)
            implements Command {
        Book {
            if (to <= from) {
                throw new IllegalArgumentException("The stay with the code " + code + " must end after it starts.");
            }
        }
    }

    @Test
    void aCompactConstructorsRefusalIsAViolationAndHidesNoOther() {
        try (Bus bus = builder(Book.class).build()) {
            Outcome outcome = bus.sendCommand("book", Map.of("from", 3, "to", 2, "Beds", "-1", "code", "s3cret"));

            assertThat(outcome.violations()).extracting(Violation::field).containsExactly("", "Beds", "code", "guest");
            assertThat(outcome.toString()).contains("must end after it starts").doesNotContain("s3cret");
            assertThat(bus.audit().commands(AuditQuery.all()).items()).isEmpty();
        }
    }

    @Test
    void aValueThatDidNotConvertGetsOneMessageAndTheOthersAreStillChecked() {
        try (Bus bus = builder(Book.class).build()) {
            Outcome outcome = bus.sendCommand("book", Map.of("guest", " ", "from", 3, "to", "soon", "beds", "many"));

            assertThat(outcome.violations())
                    .extracting(Violation::field)
                    .containsExactlyInAnyOrder("to", "beds", "guest");
        }
    }

    record Order(
            @Default("12") String code,
            @Default("1") @Positive int quantity,
            @Default("1.250") BigDecimal price,
            @Default("true") boolean wrapped,
            @Default("2026-03-04") LocalDate on,
            @Default("MONDAY") Optional<DayOfWeek> day,
            @Default("[\"new\"]") ArrayList<String> tags)
            implements Command {}

    @Test
    void aComponentThatWasNotSentHasItsDefaultInAnyLocale() {
        try (Bus bus = builder(Order.class).locale(Locale.GERMANY).build()) {
            bus.sendCommand("order", Map.of()).command(Order.class).tags().add("changed");

            assertThat(bus.sendCommand("order", Map.of("quantity", " ")).command(Order.class))
                    .isEqualTo(new Order(
                            "12",
                            1,
                            new BigDecimal("1.250"),
                            true,
                            LocalDate.of(2026, 3, 4),
                            Optional.of(DayOfWeek.MONDAY),
                            new ArrayList<>(List.of("new"))));
            assertThat(bus.sendCommand("order", Map.of("wrapped", "no"))
                            .command(Order.class)
                            .wrapped())
                    .isFalse();
            assertThat(bus.sendCommand("order", Map.of("quantity", 0)).violations())
                    .extracting(Violation::field)
                    .containsExactly("quantity");
        }
    }

    @MessageType(name = "credited")
    record CreditedIn(
            long amount,
            @Default("EUR") String currency,
            @Sensitive @Default("unknown") String card) implements Event {}

    @Test
    void storedDataThatLacksAComponentReadsItsDefaultButAStoredNullStaysNull() {
        try (Bus old = Accounts.builder(store).build()) {
            old.sendEvent(new Credited(1));
        }
        try (Bus bus =
                Bus.builder(store).steppedByHand().register(CreditedIn.class).build()) {
            bus.sendEvent(new CreditedIn(2, null, "4111"));

            assertThat(bus.audit().eventsAfter(0, 9).stream()
                            .map(bus.audit()::read)
                            .map(Event::unwrap))
                    .containsExactly(new CreditedIn(1, "EUR", "unknown"), new CreditedIn(2, null, "unknown"));
        }
    }

    record Wordy(@Default("one") int count) implements Command {}

    record Required(
            @JsonProperty(required = true) @Default("1") int count) implements Command {}

    record Endless(@Default("[{}]") List<Endless> children) implements Command {}

    @Test
    void aDefaultThatCannotBeUsedFailsTheBuild() {
        assertThatThrownBy(builder(Wordy.class)::build)
                .hasMessageContainingAll("\"count\"", "Wordy", "@Default(\"one\")", "whole number", "Write it as");
        assertThatThrownBy(builder(Required.class)::build)
                .hasMessageContainingAll("\"count\"", "is required", "Keep one");
        assertThatThrownBy(builder(Endless.class)::build).hasMessageContainingAll("\"children\"", "Write it as");
    }

    record Ship(String widgetName, BigDecimal price, List<LocalDate> days) implements Command {}

    record Shipped(String widgetName, BigDecimal price, List<LocalDate> days) implements Event {}

    static final class ShipCommand extends BaseCommand {
        public String widgetName;
        public BigDecimal price;
        public List<LocalDate> days;

        @Override
        public void perform(CommandContext context) {
            context.sendEvent("shipped", Map.of("widget_name", widgetName, "price", price, "days", days));
        }
    }

    static final class ShippedEvent extends BaseEvent {
        public String widgetName;
        public BigDecimal price;
        public List<LocalDate> days;
    }

    @Test
    void aRecordAndAClassStoreTheSameDataAndReadEachOthers() {
        Map<String, String> params = Map.of("widget_name", "a", "price", "12.50", "days", "2026-03-04");
        Shipped expected = new Shipped("a", new BigDecimal("12.50"), List.of(LocalDate.of(2026, 3, 4)));
        try (Bus classes = Bus.builder(store)
                        .steppedByHand()
                        .delayAll()
                        .register(ShipCommand.class, ShippedEvent.class)
                        .build();
                Bus records = Bus.builder(store)
                        .steppedByHand()
                        .delayAll()
                        .register(Shipped.class)
                        .handle(
                                Ship.class,
                                (ship, context) ->
                                        context.sendEvent(new Shipped(ship.widgetName(), ship.price(), ship.days())))
                        .build()) {
            classes.sendCommand("ship", params);
            records.step();
            records.sendCommand("ship", params);
            classes.step();

            List<EventRecord> events = classes.audit().eventsAfter(0, 9);
            String json = "{\"widget_name\":\"a\",\"price\":12.50,\"days\":[\"2026-03-04\"]}";
            assertThat(classes.audit().commands(AuditQuery.all()).items())
                    .extracting(command -> JsonWriter.json(command.data()))
                    .containsExactly(json, json);
            assertThat(events)
                    .extracting(event -> JsonWriter.json(event.data()))
                    .containsExactly(json, json);
            assertThat(classes.audit().read(events.get(0)))
                    .isInstanceOf(ShippedEvent.class)
                    .usingRecursiveComparison()
                    .ignoringFields("stored")
                    .isEqualTo(expected);
            assertThat(Event.unwrap(records.audit().read(events.get(1)))).isEqualTo(expected);
        }
    }
}
