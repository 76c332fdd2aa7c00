package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.SubjectContext;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.Positive;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The examples of docs/subjects.md. */
class SubjectsManualTest {
    // snippet: subjects-transfer
    record Transfer(
            @NotBlank String from,
            @NotBlank String to,
            @Positive long amount) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("account/" + from, "account/" + to);
        }
    }

    record Booked(long amount) implements Event {}

    static void transfer(Transfer transfer, CommandContext context) {
        SubjectContext from = context.on("account/" + transfer.from());
        long balance = from.history().fold(Booked.class, 0L, (sum, booked) -> sum + booked.amount());
        if (balance < transfer.amount()) {
            throw new Refusal("Overdrawn", "There is not enough money.");
        }
        from.sendEvent(new Booked(-transfer.amount()));
        context.on("account/" + transfer.to()).sendEvent(new Booked(transfer.amount()));
    }
    // end snippet

    // snippet: subjects-unique
    record Rename(String user, String name) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("user/" + user, "name/" + name.toLowerCase(Locale.ROOT));
        }
    }

    static void rename(Rename rename, CommandContext context) {
        SubjectContext name = context.on(rename.subjects().get(1));
        if (!name.history().isEmpty()) {
            throw new Refusal("NameTaken", "Choose another name.");
        }
        name.sendEvent(new NameTaken(rename.user()));
        context.on("user/" + rename.user()).sendEvent(new Renamed(rename.name()));
    }
    // end snippet

    record NameTaken(String user) implements Event {}

    record Renamed(String name) implements Event {}

    // snippet: subjects-deadline
    static void place(Place order, CommandContext context) {
        Instant deadline = context.record().createdAt().plus(Duration.ofMinutes(15));
        context.sendEvent(new Placed(context.schedule(new Expire(order.id()), deadline)));
    }

    static void pay(Pay order, CommandContext context) {
        String expiry = context.history()
                .fold(Event.class, "", (id, event) -> event instanceof Placed placed ? placed.expiry() : "");
        if (expiry.isEmpty()) {
            throw new Refusal("NotOpen", "The order is paid or has expired.");
        }
        context.cancel(expiry);
        context.sendEvent(new Paid());
    }
    // end snippet

    interface OnOrder extends Command, OnSubjects {
        String id();

        @Override
        default List<String> subjects() {
            return List.of("order/" + id());
        }
    }

    record Place(String id) implements OnOrder {}

    record Pay(String id) implements OnOrder {}

    record Expire(String id) implements OnOrder {}

    record Placed(String expiry) implements Event {}

    record Paid() implements Event {}

    record Expired() implements Event {}

    // snippet: subjects-recurring
    record CloseDay(LocalDate day) implements Command {}

    static void closeDay(CloseDay job, CommandContext context) {
        context.sendEvent(new DayClosed(job.day()));
        LocalDate next = job.day().plusDays(1);
        context.schedule(new CloseDay(next), next.atTime(23, 0).toInstant(ZoneOffset.UTC));
    }
    // end snippet

    record DayClosed(LocalDate day) implements Event {}

    private final AtomicReference<Instant> now = new AtomicReference<>(Instant.parse("2030-01-01T12:00:00Z"));
    private final Clock clock = ((InstantSource) now::get).withZone(ZoneOffset.UTC);
    private final Store store = new InMemoryStore(clock);

    private static BusBuilder register(BusBuilder builder) {
        return builder.register(
                        Booked.class,
                        NameTaken.class,
                        Renamed.class,
                        Placed.class,
                        Paid.class,
                        Expired.class,
                        DayClosed.class)
                .handle(Transfer.class, SubjectsManualTest::transfer)
                .handle(Rename.class, SubjectsManualTest::rename)
                .handle(Place.class, SubjectsManualTest::place)
                .handle(Pay.class, SubjectsManualTest::pay)
                .handle(Expire.class, (expire, context) -> context.sendEvent(new Expired()))
                .handle(CloseDay.class, SubjectsManualTest::closeDay);
    }

    @Test
    void aTransferBooksBothAccountsOrNeither() {
        CommandFixture bank = CommandFixture.of(SubjectsManualTest::register).givenOn("account/a", new Booked(10));

        CommandResult result = bank.when(new Transfer("a", "b", 7))
                .thenEventsOn("account/a", new Booked(-7))
                .thenEventsOn("account/b", new Booked(7));
        bank.when(new Transfer("a", "b", 11)).thenRefused("Overdrawn");

        assertThatThrownBy(() -> result.thenEventsOn("account/b", new Booked(-7)))
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("amount");
    }

    @Test
    void theFixtureChecksWhatIsScheduledAndCancelled() {
        CommandFixture orders = CommandFixture.of(SubjectsManualTest::register);

        CommandResult placed = orders.when(new Place("1")).thenScheduled(new Expire("1"));
        CommandResult paid = orders.given(new Placed("x")).when(new Pay("1")).thenCancelled("x");

        assertThatThrownBy(() -> placed.thenScheduled(new Pay("1"))).isInstanceOf(AssertionError.class);
        assertThatThrownBy(() -> placed.thenScheduled(new Expire("2"))).isInstanceOf(AssertionError.class);
        assertThatThrownBy(paid::thenCancelled).isInstanceOf(AssertionError.class);
    }

    @Test
    void aNameIsTakenOnce() {
        try (Bus bus = bus()) {
            bus.sendCommand(new Rename("1", "Cog"));

            assertThat(bus.sendCommand(new Rename("2", "cog"))
                            .refusal()
                            .orElseThrow()
                            .code())
                    .isEqualTo("NameTaken");
        }
    }

    @Test
    void onlyAnUnpaidOrderExpires() {
        try (Bus bus = bus()) {
            Stream.of(new Place("1"), new Place("2"), new Pay("1")).forEach(bus::sendCommand);

            now.set(now.get().plus(Duration.ofMinutes(16)));
            bus.step();

            assertThat(bus.audit().events(AuditQuery.all().type("expired")).items())
                    .extracting(event -> event.subject().orElseThrow())
                    .containsExactly("order/2");
            assertThat(bus.sendCommand(new Pay("2")).status()).isEqualTo(Outcome.Status.REFUSED);
        }
    }

    @Test
    void aRecurringJobRunsOnceADayHoweverManyNodesStartIt() {
        try (Bus one = bus();
                Bus two = bus()) {
            for (Bus bus : List.of(one, two)) {
                // snippet: subjects-start
                bus.sendCommand(
                        new CloseDay(LocalDate.of(2030, 1, 1)),
                        SendOptions.defaults().withId("first close_day"));
                // end snippet
            }

            now.set(Instant.parse("2030-01-03T23:30:00Z"));
            two.step();

            assertThat(one.audit().eventsAfter(0, 10))
                    .extracting(event -> event.data().get("day"))
                    .containsExactly("2030-01-01", "2030-01-02", "2030-01-03");
        }
    }

    private Bus bus() {
        return register(Bus.builder(store)).clock(clock).steppedByHand().build();
    }
}
