package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.gt;
import static com.mongodb.client.model.Filters.lt;
import static com.mongodb.client.model.Filters.regex;
import static com.mongodb.client.model.Updates.set;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.mongo.SyntheticLog.Clocks;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.bson.Document;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A time filter gives what a reading of the whole log would, whatever summaries there are. */
class TimeFiltersTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static final int SIZE = 5_000;

    private final MongoDatabase database = SERVER.emptyStoreDatabase();
    private final MongoCollection<Document> meta = database.getCollection("meta");
    private final Store store = open();
    private final SyntheticLog log = new SyntheticLog(Clocks.MIXED, SIZE);

    @Test
    @Tag("slow")
    void answersAreRightThroughTwoLevelsOfSummaries() {
        SyntheticLog longer = new SyntheticLog(Clocks.MIXED, 36_000);

        longer.copy(store, 0, 36_000);

        assertThat(summaries()).isEqualTo(35 + 1);
        assertRightAnswers(longer, 36_000, 300);
        assertThat(SERVER.sent.stream().flatMap(QueryShape::of).distinct()).allMatch(QueryShape::isServed);

        meta.updateOne(eq("times/events/2/000000000000"), set("parts.1", List.of(0L, 0L)));
        assertThat(hidden()).containsExactly("event-1025");
    }

    @Test
    void aLogWithNoSummariesGivesRightAnswersAndGetsThemWhenItIsOpened() {
        log.insert(database, 0, SIZE);
        assertRightAnswers(log, SIZE, 60);
        assertThat(summaries()).isZero();

        open();

        assertThat(summaries()).isEqualTo(4);
        assertRightAnswers(log, SIZE, 60);
    }

    @Test
    void whatAnOlderNodeCopiedIsSummarizedByTheNextNodeToFillABlock() {
        log.copy(store, 0, 1500);
        log.insert(database, 1500, 3500);
        assertRightAnswers(log, 3500, 60);

        log.copy(store, 3500, SIZE);

        assertThat(summaries()).isEqualTo(4);
        assertRightAnswers(log, SIZE, 60);
    }

    @Test
    void recordsThatArriveAfterTheirBlockWasSummarizedAreFound() {
        log.copy(store, 0, 1000);
        log.copy(store, 2000, SIZE);

        log.insert(database, 1000, 2000);

        assertThat(summaries()).isEqualTo(4);
        assertRightAnswers(log, SIZE, 60);
    }

    @Test
    void aMissingOrMalformedSummaryHidesNothing() {
        log.copy(store, 0, SIZE);

        meta.deleteOne(eq("times/events/1/000000000000"));
        meta.updateOne(eq("times/events/1/000000000001"), set("parts", "none"));
        meta.updateOne(eq("times/events/1/000000000002"), set("parts.3", "none"));

        assertRightAnswers(log, SIZE, 60);
    }

    @Test
    void summariesOfRecordsThatARestoreLostAreIgnoredAndThenReplaced() {
        new SyntheticLog(Clocks.STEADY, SIZE).copy(store, 0, SIZE);
        database.getCollection("events").deleteMany(gt("position", 0));
        Store restarted = open();

        log.copy(restarted, 0, 2000);
        assertRightAnswers(log, 2000, 60);
        log.copy(restarted, 2000, SIZE);
        assertRightAnswers(log, SIZE, 60);
    }

    @Test
    void verificationNamesARecordThatAnEditedSummaryHidesAndDeletingTheSummariesMendsIt() {
        try (Bus bus = Shop.builder(database).build()) {
            String first = bus.sendEvent("sold", Map.of("name", "a")).record().id();
            IntStream.range(1, 1024).parallel().forEach(i -> bus.sendEvent("sold", Map.of("name", "a")));
            assertThat(bus.audit().verify().problems()).isEmpty();

            meta.updateOne(eq("times/events/1/000000000000"), set("parts.0", List.of(0L, 0L)));
            assertThat(bus.audit().verify().problems()).singleElement().satisfies(problem -> {
                assertThat(problem.id()).isEqualTo(first);
                assertThat(problem.message()).contains("hidden", "times/events/1/000000000000", "delete");
            });

            meta.deleteMany(regex("_id", "^times/"));
            open();
            assertThat(summaries()).isOne();
            assertThat(bus.audit().verify().problems()).isEmpty();
        }
    }

    private List<String> hidden() {
        List<String> ids = new ArrayList<>();
        store.ledger().forEachHidden(RecordKind.EVENT, (id, why) -> ids.add(id));
        return ids;
    }

    private void assertRightAnswers(SyntheticLog expected, int size, int queries) {
        assertThat(hidden()).isEmpty();
        Random random = new Random(size);
        int answered = 0;
        for (int i = 0; i < queries; i++) {
            RecordQuery query = randomQuery(random, size).toRecordQuery(RecordKind.EVENT, size);
            List<Object> ids = expected.expectedIds(query);
            assertThat(store.ledger().query(query))
                    .as("%s", query)
                    .extracting(event -> event.get("_id"))
                    .isEqualTo(ids);
            answered += ids.isEmpty() ? 0 : 1;
        }
        assertThat(answered).isGreaterThan(queries / 4);
    }

    private static AuditQuery randomQuery(Random random, int size) {
        Instant from = SyntheticLog.trueTime(random.nextInt(size) + 7200L * random.nextInt(-1, 2));
        Instant until = from.plusSeconds(1L << random.nextInt(14));
        AuditQuery query = switch (random.nextInt(4)) {
            case 0 -> AuditQuery.all().from(from);
            case 1 -> AuditQuery.all().until(until);
            default -> AuditQuery.all().from(from).until(until);
        };
        query = random.nextBoolean() ? query.newestFirst() : query;
        query = random.nextInt(3) == 0 ? query.origin(random.nextInt(3) == 0 ? "rare" : "user:3") : query;
        query = random.nextInt(3) == 0 ? query.after(random.nextInt(size)) : query;
        return query.limit(1 << random.nextInt(10));
    }

    private long summaries() {
        return meta.countDocuments(and(gt("_id", "times/"), lt("_id", "times0")));
    }

    private Store open() {
        return MongoStore.builder(database).timeout(Duration.ofMinutes(2)).open();
    }
}
