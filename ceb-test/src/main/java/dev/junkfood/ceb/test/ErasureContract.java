package dev.junkfood.ceb.test;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.PersonErased;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Guarantee 12: a person's values can be erased, and the log still verifies. */
abstract class ErasureContract extends TestNodes {

    private volatile Consumer<Review> whileReviewing = review -> {};

    ErasureContract(Store store) {
        super(store);
    }

    @BeforeEach
    void requireErasure() {
        assumeTrue(store.erasable().isPresent(), "The store cannot erase.");
    }

    @Test
    void aPersonsValuesGoAndTheLogVerifiesAgainstTheHeadFromBefore() throws IOException {
        Bus bus = reviewer();
        String anns = bus.sendCommand(review("c1", "Ann Adams")).id();
        reviewer().sendCommand(review("c2", "Bob Brown"));
        String head = bus.audit().head();
        assertThat(bus.audit().preview(Erasure.ofPerson("c1")).first())
                .extracting(item -> item.type() + item.fields())
                .containsExactly("review[/data/author]", "reviewed[/data/author]");

        ErasureReport report = bus.audit().erase("c1", "user:7", "request 2031");

        assertThat(report)
                .isEqualTo(new ErasureReport(report.id(), Erasure.ofPerson("c1"), CommandStatus.PERFORMED, 2, 2));
        assertThat(bus.audit().erasure(report.id())).contains(report);
        assertThat(everything(bus)).doesNotContain("Ann Adams").contains("Bob Brown");
        assertThat(command(bus, anns).erasedFields()).containsExactly("/data/author");
        assertThat(command(bus, report.id()).data()).containsEntry("reason", "request 2031");
        assertThat(events(bus))
                .extracting(event -> Event.unwrap(bus.audit().read(event)))
                .containsExactly(
                        new Reviewed("c1", "somebody", 4), new Reviewed("c2", "Bob Brown", 4), new PersonErased("c1"));
        assertVerifies(bus, head, 2, 2);
    }

    @Test
    void aRepeatErasesOnlyWhatIsNew() throws IOException {
        Bus bus = reviewer();
        bus.sendCommand(review("c1", "Ann Adams"));
        String head = bus.audit().head();
        erase(bus, "c1");

        assertThat(erase(bus, "c1").records()).isZero();
        bus.sendCommand(review("c1", "Ann Adams"));
        assertThat(erase(bus, "c1").records()).isEqualTo(2);
        assertVerifies(bus, head, 4, 4);
    }

    @Test
    void eachPersonOfOneRecordIsShownAndErasedAlone() throws IOException {
        Bus bus = reviewer();
        bus.sendEvent(new Met(
                List.of(new Guest("c1", "Ann Adams"), new Guest("c2", "Bob Brown")),
                Map.of("a/b.c", new Guest("c1", "Annie"))));
        String head = bus.audit().head();
        assertThat(bus.audit().dataOf("c1").stream().map(MessageRecord::toJson))
                .singleElement()
                .asString()
                .contains("Ann Adams", "Annie")
                .doesNotContain("Bob Brown");

        assertThat(erase(bus, "c1").values()).isEqualTo(2);

        assertThat(bus.audit().dataOf("c1")).isEmpty();
        assertThat(bus.audit().dataOf("c2")).hasSize(1);
        assertThat(Event.unwrap(bus.audit().read(events(bus).get(0))))
                .isEqualTo(new Met(
                        List.of(new Guest("c1", null), new Guest("c2", "Bob Brown")),
                        Map.of("a/b.c", new Guest("c1", null))));
        assertVerifies(bus, head, 1, 2);
        erase(bus, "c2");
        assertThat(everything(bus)).doesNotContain("Ann", "Bob");
        assertVerifies(bus, head, 1, 3);
    }

    @Test
    void refusedFailedDeadQueuedAndScheduledCommandsLoseTheValuesAndTheirErrorsText() throws IOException {
        Bus bus = node(builder -> withReviews(builder).retries(ONCE));
        whileReviewing = review -> {
            throw new Refusal("Rude", "No, " + review.author().toUpperCase(Locale.ROOT));
        };
        String refused = bus.sendCommand(review("c1", "Ann Adams")).id();
        whileReviewing = review -> {
            throw new IllegalStateException("It broke on " + review.author());
        };
        assertThatThrownBy(() -> bus.sendCommand(review("c1", "Ann Adams"))).hasMessageContaining("Ann Adams");
        bus.sendCommand(review("c1", "Ann Adams"), queued("dead"));
        bus.step();
        bus.sendCommand(review("c1", "Ann Adams"), queued("waiting"));
        bus.sendCommand(review("c2", "Bob Brown"), queued("other"));
        script = (command, context) -> context.schedule(review("c1", "Ann Adams"));
        bus.sendCommand(work("schedules"));
        assertThat(bus.audit().preview(Erasure.ofPerson("c1")).unfinishedCommands())
                .isEqualTo(3);
        assertThat(bus.audit().dataOf("c1")).hasSize(5);
        String head = bus.audit().head();

        erase(bus, "c1");

        assertThat(everything(bus).toLowerCase(Locale.ROOT)).doesNotContain("ann adams");
        assertThat(command(bus, refused).error()).contains(new Reason("Rude", "[erased]"));
        assertThat(Stream.of("dead", "waiting").map(id -> command(bus, id)))
                .allMatch(ended -> ended.status() == CommandStatus.DISCARDED
                        && ended.error().orElseThrow().code().equals("Erased"));
        assertThat(bus.queue().waiting(0, 10)).extracting(CommandRecord::id).containsExactly("other");
        assertVerifies(bus, head, 5, 10);
    }

    @Test
    void aParkedEventsErrorKeepsNoValue() throws IOException {
        Bus bus = reviewer();
        bus.subscribe(
                "mailer",
                Reviewed.class,
                SubscriptionOptions.defaults().withRetries(ONCE).parkingFailures(),
                (event, record) -> {
                    throw new IOException(
                            event.author() + " or " + event.author().toUpperCase(Locale.ROOT));
                });
        bus.sendCommand(review("c1", "Ann Adams"));
        bus.step();
        assertThat(everything(bus)).contains("ANN ADAMS");

        erase(bus, "c1");
        bus.step();

        assertThat(everything(bus).toLowerCase(Locale.ROOT)).doesNotContain("ann adams");
        assertThat(findings(bus)).containsExactly(Finding.Kind.EVENTS_PARKED);
    }

    @Test
    void aSubscriberOnANodeWithNoPersonalClassHearsOfIt() {
        List<Object> heard = new ArrayList<>();
        Bus plain = node();
        plain.subscribe("typed", PersonErased.class, (event, record) -> heard.add(event));
        plain.subscribe("all", event -> heard.add(Event.unwrap(event)));

        erase(reviewer(), "c1");
        plain.step();

        assertThat(heard).containsExactly(new PersonErased("c1"), new PersonErased("c1"));
        assertThat(findings(plain)).isEmpty();
        assertThatThrownBy(() -> plain.sendEvent(new PersonErased("c2"))).hasMessageContaining("Only the bus");
    }

    @Test
    void anotherNodesCachedFoldForgetsTheValues() {
        Bus other = reviewer();
        other.sendCommand(review("c1", "Ann Adams"));
        assertThat(authorsSeenBy(other)).isEqualTo("Ann Adams;");

        erase(reviewer(), "c1");

        assertThat(authorsSeenBy(other)).isEqualTo("somebody;");
    }

    @Test
    void aRunningCommandIsAwaited() throws IOException {
        CompletableFuture<Boolean> begun = new CompletableFuture<>();
        CompletableFuture<Boolean> seen = new CompletableFuture<>();
        whileReviewing = review -> {
            begun.complete(true);
            result(seen);
        };
        Future<Outcome> sent = elsewhere(() -> reviewer().sendCommand(review("c1", "Ann Adams")));
        result(begun);
        InterceptedStore connection = connection();
        connection.after("erasable.pendingAfter", () -> seen.complete(true));
        Bus bus = node(connection, this::withReviews);

        assertThat(erase(bus, "c1").records()).isEqualTo(2);

        assertThat(result(sent).status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(everything(bus)).doesNotContain("Ann Adams");
    }

    @Test
    void whatACommandSchedulesWhileTheQueueIsScannedLosesTheValuesToo() throws IOException {
        Bus worker = node(builder -> builder.handle(
                Review.class, (review, context) -> context.schedule(review, Instant.parse("2999-01-01T00:00:00Z"))));
        worker.sendCommand(review("c1", "Ann Adams"), queued("parent"));
        InterceptedStore connection = connection();
        // A scan is no snapshot: it can pass the new row's place before it exists, and reach the old one when it is
        // gone.
        connection.once("erasable.pendingAfter", (call, arguments) -> {
            return aside(() -> {
                worker.step();
                return List.of();
            });
        });
        Bus bus = node(connection, this::withReviews);

        erase(bus, "c1");

        assertThat(command(bus, "parent").status()).isEqualTo(CommandStatus.PERFORMED);
        assertThat(everything(bus)).doesNotContain("Ann Adams");
    }

    @Test
    void aCommandThatGoesOnRunningIsInterruptedAndCannotCommitTheValues() throws IOException {
        Bus impatient = node(builder -> withReviews(builder).subjectWait(Duration.ZERO));
        whileReviewing = review -> aside(() -> erase(impatient, "c1"));

        assertThatThrownBy(() -> reviewer().sendCommand(review("c1", "Ann Adams")))
                .isInstanceOf(CommandFailedException.class);

        assertThat(everything(impatient)).doesNotContain("Ann Adams");
        assertWhole(impatient);
    }

    @Test
    void anotherNodeFinishesAnErasureWhoseNodeDied() throws IOException {
        Bus survivor = reviewer();
        survivor.sendCommand(review("c1", "Ann Adams"));
        String head = survivor.audit().head();
        InterceptedStore connection = connection();
        connection.once("erasable.replace", (call, arguments) -> {
            throw new OutOfMemoryError("The test ends this node.");
        });
        assertThatThrownBy(() -> erase(node(connection, this::withReviews), "c1"))
                .isInstanceOf(OutOfMemoryError.class);
        assertThat(everything(survivor)).contains("Ann Adams");
        assertVerifies(survivor, head, 0, 0);

        advance(PAST_LEASE);
        survivor.step();

        assertThat(everything(survivor)).doesNotContain("Ann Adams");
        assertThat(events(survivor)).extracting(EventRecord::type).containsExactly("reviewed", PersonErased.TYPE);
        assertVerifies(survivor, head, 2, 2);
    }

    @Test
    void aQueuedErasureIsCarriedOutByAWorker() {
        Bus bus = reviewer();
        bus.sendCommand(review("c1", "Ann Adams"));

        String id = bus.audit().queueErasure(Erasure.ofPerson("c1"), "user:7", "asked");

        assertThat(bus.audit().erasure(id).orElseThrow().status()).isEqualTo(CommandStatus.QUEUED);
        node().step();
        assertThat(bus.audit().erasure(id))
                .contains(new ErasureReport(id, Erasure.ofPerson("c1"), CommandStatus.PERFORMED, 2, 2));
    }

    @Test
    void twoErasuresOfOneRecordAtOnceBothTakeEffect() throws IOException {
        InterceptedStore connection = connection();
        Bus bus = node(connection, this::withReviews);
        bus.sendEvent(new Met(List.of(new Guest("c1", "Ann Adams"), new Guest("c2", "Bob Brown")), Map.of()));
        String head = bus.audit().head();
        connection.before("erasable.replace", () -> erase(reviewer(), "c2"));

        erase(bus, "c1");

        assertThat(everything(bus)).doesNotContain("Ann Adams", "Bob Brown");
        assertVerifies(bus, head, 1, 2);
    }

    @Test
    void aSlowNodesCopyAndScheduleBringNothingBack() throws IOException {
        Bus bus = reviewer();
        InterceptedStore connection = connection();
        Bus slow = node(connection, this::withReviews);
        script = (command, context) -> {
            context.sendEvent(new Reviewed("c1", "Ann Adams", 1));
            context.schedule(review("c1", "Ann Adams"));
            connection.before("ledger.copy", () -> aside(() -> erase(bus, "c1")));
        };

        slow.sendCommand(work("schedules"));

        assertThat(operatorRecords(bus)).contains("ceb.erase performed user:7");
        assertThat(everything(bus)).doesNotContain("Ann Adams");
        assertWhole(bus);
    }

    @Test
    void aVerificationAndAnExportThatAnErasureOverlapsRaiseNoAlarm() throws IOException {
        Bus bus = reviewer();
        InterceptedStore connection = connection();
        AuditLog reader = AuditLog.readOnly(connection.store());
        bus.sendCommand(review("c1", "Ann Adams"));
        bus.sendCommand(review("c2", "Bob Brown"));
        bus.step();

        connection.before("ledger.find", () -> erase(bus, "c1"));
        Verification live = reader.verify();
        ByteArrayOutputStream export = new ByteArrayOutputStream();
        connection.before("ledger.find", () -> erase(bus, "c2"));
        reader.export(ExportFormat.JSONL, export);
        Verification exported =
                AuditLog.verifyExport(new ByteArrayInputStream(export.toByteArray()), VerifyOptions.defaults());

        assertThat(List.of(live, exported))
                .extracting(result -> result.problems() + " " + result.erasedValues())
                .containsExactly("[] 2", "[] 4");
    }

    @Test
    void oldValuesGoByAge() throws IOException {
        Instant then = Instant.parse("2020-01-01T00:00:00Z");
        node(builder -> withReviews(builder).clock(Clock.fixed(then, ZoneOffset.UTC)))
                .sendCommand(review("c1", "Ann Adams"));
        Bus bus = reviewer();
        bus.sendCommand(review("c1", "Ann Archer"));
        String head = bus.audit().head();

        assertThat(bus.audit()
                        .erase(Erasure.ofValuesBefore(then), "retention", "old")
                        .records())
                .isZero();
        assertThat(bus.audit()
                        .erase(Erasure.ofValuesBefore(then.plusMillis(1)), "retention", "old")
                        .records())
                .isEqualTo(2);

        assertThat(everything(bus))
                .doesNotContain("Ann Adams", PersonErased.TYPE)
                .contains("Ann Archer");
        assertVerifies(bus, head, 2, 2);
    }

    @Test
    void wholeDataGoesFromRecordsOfFormatOneAndFromCachedFolds() throws IOException {
        Bus bus = node();
        Bus other = node();
        String byId = bus.sendEvent(new NotedEvent("by id")).record().id();
        bus.sendCommand(workOn("a", "by subject"));
        node(builder -> builder.clock(Clock.fixed(Instant.EPOCH, ZoneOffset.UTC)))
                .sendEvent(new NotedEvent("by age"));
        bus.sendCommand(workOn("b", "kept"));
        bus.sendCommand(workOn("a", "queued by subject"), queued("waiting"));
        String head = bus.audit().head();
        BiFunction<String, BaseEvent, String> notes = (all, event) -> all + ((NotedEvent) event).text;
        assertThat(other.audit().history("a").fold("", notes)).isEqualTo("by subject");
        assertThat(pageFormats()).containsOnly(1L);

        List<Erasure> erasures = List.of(
                Erasure.ofRecord(byId),
                Erasure.ofSubject("a"),
                Erasure.ofDataBefore(Instant.EPOCH.plusSeconds(1), "noted"));
        inParallel(3, i -> bus.audit().erase(erasures.get(i), "user:7", "never marked"));

        assertThat(other.audit().history("a").fold("", notes)).isEqualTo("null");
        assertThat(everything(bus))
                .doesNotContain("by id", "by subject", "by age")
                .contains("kept");
        assertThat(bus.audit().event(byId).orElseThrow().erasedFields()).containsExactly("/data");
        assertVerifies(bus, head, 5, 5);
    }

    @Test
    void aRowThatIsSetAsideWithTheValuesIsNamedAndTheErasureWaitsForIt() throws IOException {
        Bus bus = reviewer();
        bus.sendCommand(review("c1", "Ann Archer"));
        bus.sendCommand(review("c1", "Ann Adams"), queued("damaged"));
        PendingRow row = store.pending().find(List.of("damaged")).get(0);
        Map<String, Object> fields = new LinkedHashMap<>(row.fields());
        fields.remove("due_at");
        store.pending().update(List.of(new PendingRows.Change(row, new PendingRow(fields), false)));

        assertThatThrownBy(() -> erase(bus, "c1"))
                .hasMessageContainingAll("\"damaged\" is set aside", "Restore or discard");
        assertThat(everything(bus)).doesNotContain("Ann Archer", PersonErased.TYPE);

        bus.queue().discardSetAside("damaged", "user:7");
        advance(PAST_LEASE);
        bus.step();
        assertThat(everything(bus)).doesNotContain("Ann Adams").contains(PersonErased.TYPE);
    }

    @Test
    void aSendThatIsRepeatedAfterTheErasureGetsItsOutcomeAndStoresNothing() throws IOException {
        Bus bus = reviewer();
        bus.sendCommand(review("c1", "Ann Adams"), withId("once"));
        erase(bus, "c1");

        assertThat(bus.sendCommand(review("c1", "Ann Adams"), withId("once")).status())
                .isEqualTo(Outcome.Status.PERFORMED);

        assertThat(everything(bus)).doesNotContain("Ann Adams");
    }

    private Bus reviewer() {
        return node(this::withReviews);
    }

    private BusBuilder withReviews(BusBuilder builder) {
        return builder.register(Reviewed.class, Met.class).handle(Review.class, (review, context) -> {
            whileReviewing.accept(review);
            context.sendEvent(new Reviewed(review.customer(), review.author(), 4));
        });
    }

    private String authorsSeenBy(Bus bus) {
        AtomicReference<String> seen = new AtomicReference<>("");
        script = (command, context) -> seen.set(
                context.history().fold(Reviewed.class, "", (authors, event) -> authors + event.author() + ";"));
        bus.sendCommand(workOn("widget", "look"));
        return requireNonNull(seen.get());
    }

    /** Returns all that the store holds, as text. */
    private String everything(Bus bus) throws IOException {
        Stream<Map<String, Object>> rows = Stream.of(PendingRow.State.values())
                .flatMap(state -> store.pending().list(state, 0, 1000).stream())
                .map(PendingRow::fields);
        return rows.toList()
                + new String(export(bus), UTF_8)
                + store.subscriptions().all();
    }

    private static void assertVerifies(Bus bus, String earlierHead, long erasedRecords, long erasedValues)
            throws IOException {
        VerifyOptions options = VerifyOptions.defaults().withEarlierHead(earlierHead);
        Verification live = bus.audit().verify(options);
        assertThat(live.problems()).isEmpty();
        assertThat(List.of(live.erasedRecords(), live.erasedValues())).containsExactly(erasedRecords, erasedValues);
        assertThat(AuditLog.verifyExport(new ByteArrayInputStream(export(bus)), options))
                .isEqualTo(live);
    }

    private static ErasureReport erase(Bus bus, String person) {
        return bus.audit().erase(person, "user:7", "asked");
    }

    private static Review review(String customer, String author) {
        return new Review(customer, author);
    }

    record Review(
            String customer, @Personal(of = "customer") String author) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of("widget");
        }
    }

    record Reviewed(
            String customer,

            @Personal(of = "customer", replacement = "somebody")
            String author,

            int stars) implements Event {}

    record Guest(String id, @Personal(of = "id") @Nullable String name) {}

    record Met(List<Guest> guests, Map<String, Guest> byRole) implements Event {}
}
