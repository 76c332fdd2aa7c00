package dev.junkfood.ceb.mongo;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.mongo.SyntheticLog.Clocks;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.testservers.NeedsMongod;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.bson.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What a call examines, by the server's own profiler, follows the size of its answer and not that of the log. */
@NeedsMongod
class QueryCostTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer(Deployment::standalone);

    private static final int RECORDS = Integer.getInteger("cost.records", 100_000);
    private static final int COMMANDS = 3_000;

    private final MongoDatabase database = SERVER.newDatabase();

    @Test
    void timeFiltersExamineLittleMoreThanTheyReturn() {
        SyntheticLog log = new SyntheticLog(Clocks.STEADY, RECORDS);
        log.copy(open(), 0, RECORDS);

        // The last records, up to 1,024, have no summary yet.
        assertTimeFiltersExamineAtMost(log, 1_300);
    }

    @Test
    void timeFiltersStayCheapWithWrongClocksAndOldCommandsInALogThatAnOlderReleaseWrote() {
        SyntheticLog log = new SyntheticLog(Clocks.MIXED, RECORDS);
        open();
        log.insert(database, 0, RECORDS);
        open();

        // An old command that matches costs the 32 records of its part, and with an origin too, most parts hold no
        // match.
        assertTimeFiltersExamineAtMost(log, 6_000);
    }

    @Test
    void sendsHistoryTheTailAndTheOtherFiltersExamineAboutWhatTheyReturn() {
        try (Bus bus = Shop.builder(database).build()) {
            IntStream.range(0, COMMANDS).parallel().forEach(i -> sell(bus, i));
            sell(bus, "refused", "user:0", "the-refusal");
            bus.step();
            AuditLog audit = bus.audit();
            AuditQuery twenty = AuditQuery.all().limit(20);

            assertCheap("a send", 1, () -> {
                sell(bus, "w7", "user:0", "one-more");
                bus.step();
                return audit.command("one-more").orElseThrow().events();
            });
            assertCheap("a history", 30, () -> audit.history("widget/w8").toList());
            assertCheap("the tail", 20, () -> audit.eventsAfter(COMMANDS - 19, 100));
            assertCheap(
                    "the newest", 20, () -> audit.events(twenty.newestFirst()).items());
            assertCheap(
                    "a type",
                    20,
                    () -> audit.events(twenty.type("sold").after(2000)).items());
            assertCheap(
                    "an unused type", 0, () -> audit.events(twenty.type("lost")).items());
            assertCheap(
                    "an origin",
                    20,
                    () -> audit.commands(twenty.origin("user:3")).items());
            assertCheap(
                    "a subject",
                    20,
                    () -> audit.events(twenty.subject("widget/w9")).items());
            assertCheap(
                    "a status",
                    1,
                    () -> audit.commands(twenty.status(CommandStatus.REFUSED)).items());
            assertCheap(
                    "a correlation",
                    1,
                    () -> audit.events(twenty.correlationId("sale-1500")).items());
        }
    }

    @Test
    void anErasureExaminesThePersonsRecordsAndNotTheLogOrTheQueue() {
        Store store = open();
        try (Bus bus = ErasedFormatTest.builder(store).workers(0).build()) {
            SendOptions nextWeek =
                    SendOptions.defaults().withRunAt(Instant.now().plus(Duration.ofDays(7)));
            IntStream.range(0, 2_000).parallel().forEach(i -> {
                String person = "c" + i % 200;
                if (i < 400) {
                    bus.sendCommand(new ErasedFormatTest.Pay(person, Map.of()), nextWeek);
                }
                bus.sendEvent(new ErasedFormatTest.Met(
                        "Leeds", List.of(new ErasedFormatTest.Guest(person, "Ann")), Map.of()));
            });
            bus.audit().lastPosition();

            for (String person : List.of("c0", "c199")) {
                assertThat(examined(() -> assertThat(bus.audit()
                                        .erase(person, "user:7", "asked")
                                        .records())
                                .isEqualTo(12)))
                        .isBetween(12L, 200L);
            }
        }
    }

    private void assertTimeFiltersExamineAtMost(SyntheticLog log, int most) {
        Instant middle = SyntheticLog.trueTime(RECORDS / 2);
        AuditQuery fifty = AuditQuery.all().limit(50);
        AuditQuery anHour = fifty.from(middle).until(middle.plusSeconds(3600));
        for (AuditQuery asked : List.of(
                fifty.from(middle),
                fifty.until(middle).newestFirst(),
                fifty.from(middle).origin("user:3"),
                fifty.from(middle).origin("rare"),
                fifty.until(middle).origin("user:3").newestFirst(),
                fifty.from(middle).after(RECORDS / 2),
                fifty.from(middle).until(middle.plusSeconds(5)),
                anHour,
                anHour.newestFirst(),
                anHour.after(RECORDS / 2 - 3600),
                anHour.after(RECORDS / 2 + 10_800),
                fifty.from(SyntheticLog.trueTime(2L * RECORDS)),
                fifty.until(Instant.EPOCH).newestFirst())) {
            // A new reader, so that nothing is known from the query before.
            Store reader = builder().openForReading();
            RecordQuery query = log.query(asked);
            List<Map<String, Object>> answer = new ArrayList<>();

            long examined = examined(() -> answer.addAll(reader.ledger().query(query)));

            assertThat(answer).extracting(event -> event.get("_id")).isEqualTo(log.expectedIds(query));
            assertThat(examined).as("examined for %s", query).isBetween((long) answer.size(), (long) most);
        }
    }

    private void assertCheap(String what, int expected, Supplier<List<?>> call) {
        long examined = examined(() -> assertThat(call.get()).as(what).hasSize(expected));

        assertThat(examined).as("examined for %s", what).isBetween((long) expected, expected + 25L);
    }

    /** Adds up, over every operation that the action causes, the index keys or the documents, whichever are more. */
    private long examined(Runnable action) {
        database.getCollection("system.profile").drop();
        database.runCommand(Document.parse("{create: 'system.profile', capped: true, size: 50000000}"));
        database.runCommand(new Document("profile", 2));
        action.run();
        database.runCommand(new Document("profile", 0));
        return database.getCollection("system.profile").find().into(new ArrayList<>()).stream()
                .mapToLong(operation -> Math.max(count(operation, "keysExamined"), count(operation, "docsExamined")))
                .sum();
    }

    private static long count(Document operation, String field) {
        return operation.get(field) instanceof Number count ? count.longValue() : 0;
    }

    private static void sell(Bus bus, int number) {
        sell(bus, "w" + number % 100, "user:" + number % 50, "sale-" + number);
    }

    private static void sell(Bus bus, String widget, String origin, String id) {
        bus.sendCommand(
                "sell",
                Map.of("name", widget, "price", "1"),
                SendOptions.from(origin).withId(id));
    }

    private Store open() {
        return builder().open();
    }

    private MongoStore.Builder builder() {
        return MongoStore.builder(database).timeout(Duration.ofMinutes(2));
    }
}
