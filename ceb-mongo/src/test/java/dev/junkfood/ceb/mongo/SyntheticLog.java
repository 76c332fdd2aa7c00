package dev.junkfood.ceb.mongo;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.audit.AuditQuery;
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

/** Events with chosen times, a second apart by a true clock, and the answers that a query on them should get. */
final class SyntheticLog {
    private static final Instant START = Instant.parse("2030-01-01T00:00:00Z");
    private static final int PAGE = 700;

    private final List<Map<String, Object>> events = new ArrayList<>();

    enum Clocks {
        /** Every sender's clock is right. */
        STEADY,
        /** Of three senders one is two hours ahead and one two hours behind, and one command in 100 was queued long ago. */
        MIXED
    }

    SyntheticLog(Clocks clocks, int size) {
        Random random = new Random(size);
        for (long position = 1; position <= size; position++) {
            Instant time = trueTime(position);
            if (clocks == Clocks.MIXED) {
                time = random.nextInt(100) == 0
                        ? trueTime(random.nextLong(position))
                        : time.plus(Duration.ofHours(2L * random.nextInt(-1, 2)));
            }
            String origin = random.nextInt(2000) == 0 ? "rare" : "user:" + random.nextInt(10);
            events.add(Map.of(
                    "_id", "event-" + position,
                    "_type", "sold",
                    "origin", origin,
                    "created_at", time,
                    "position", position));
        }
    }

    static Instant trueTime(long position) {
        return START.plusSeconds(position);
    }

    /** Stores the events above one position through another, a page at a time, as the sequencer does. */
    void copy(Store store, int above, int through) {
        for (int start = above; start < through; start += PAGE) {
            store.ledger().copy(RecordKind.EVENT, events.subList(start, Math.min(through, start + PAGE)));
        }
    }

    /** Stores them as release 1.0.0 does, with no summaries. */
    void insert(MongoDatabase database, int above, int through) {
        database.getCollection("events")
                .insertMany(events.subList(above, through).stream()
                        .map(Document::new)
                        .toList());
    }

    RecordQuery query(AuditQuery query) {
        return query.toRecordQuery(RecordKind.EVENT, events.size());
    }

    List<Object> expectedIds(RecordQuery query) {
        RecordQuery.Order order = query.order();
        return IntStream.range(0, events.size())
                .map(i -> order.descending() ? events.size() - 1 - i : i)
                .filter(i -> i >= order.above() && i < order.through())
                .mapToObj(events::get)
                .filter(event -> matches(query, event))
                .limit(order.limit())
                .map(event -> event.get("_id"))
                .toList();
    }

    private static boolean matches(RecordQuery query, Map<String, Object> event) {
        Instant time = (Instant) event.get("created_at");
        return (query.from() == null || !time.isBefore(query.from()))
                && (query.until() == null || time.isBefore(query.until()))
                && query.anyOf().entrySet().stream()
                        .allMatch(field -> field.getValue().contains((String) event.get(field.getKey())));
    }
}
