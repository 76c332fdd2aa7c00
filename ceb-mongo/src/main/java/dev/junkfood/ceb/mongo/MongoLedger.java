package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.gt;
import static com.mongodb.client.model.Filters.gte;
import static com.mongodb.client.model.Filters.or;
import static com.mongodb.client.model.Projections.include;
import static com.mongodb.client.model.Sorts.ascending;
import static com.mongodb.client.model.Sorts.descending;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoCursor;
import com.mongodb.client.cursor.TimeoutMode;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.bson.conversions.Bson;

final class MongoLedger implements Ledger {
    private static final int KEYS_AT_ONCE = 5_000;

    private final Database database;
    private final MongoCollection<Doc> pages;
    private final BoundedReads pageReads;
    private final StoreDocument store;
    private final Trail commands;
    private final Trail events;

    MongoLedger(Database database, StoreDocument store) {
        this.store = store;
        this.database = database;
        pages = database.collection("ledger");
        pageReads = new BoundedReads(database);
        commands = Trail.of(database, "commands", "sequence");
        events = Trail.of(database, "events", "position");
    }

    /** Summarizes the times of records that have no summary yet, for as long as one call may take for each kind. */
    void catchUp() {
        commands.summarizer().catchUp(database.timeout());
        events.summarizer().catchUp(database.timeout());
    }

    @Override
    public boolean append(Map<String, Object> page) {
        if (page.get("format") instanceof Long format) {
            store.raiseFormatTo(format);
        }
        return database.insert(pages, List.of(page)).get(0);
    }

    @Override
    public Optional<Map<String, Object>> lastPageAbove(long number) {
        return database
                .read(pages.find(gt("_id", number)).sort(descending("_id")).limit(1))
                .stream()
                .findFirst();
    }

    @Override
    public List<Map<String, Object>> pagesFrom(long number, int limit) {
        return pageReads.read(
                0,
                pages.find(gte("_id", number)).sort(ascending("_id")).limit(limit),
                limit,
                BoundedReads.DEFAULT_BYTES);
    }

    @Override
    public void copy(RecordKind kind, List<Map<String, Object>> records) {
        database.insert(collection(kind), records);
        // Readers and senders may be waiting for this page, so older blocks get only a small share of a call's time.
        trail(kind).summarizer().copied(records, database.timeout().dividedBy(10));
    }

    @Override
    public List<Map<String, Object>> find(RecordKind kind, Collection<String> ids) {
        return find(kind, ids, Long.MAX_VALUE);
    }

    @Override
    public List<Map<String, Object>> find(RecordKind kind, Collection<String> ids, long mostBytes) {
        return trail(kind).byId().find(ids, mostBytes);
    }

    @Override
    public List<Map<String, Object>> query(RecordQuery query) {
        return query(query, Long.MAX_VALUE);
    }

    @Override
    public List<Map<String, Object>> query(RecordQuery query, long mostBytes) {
        Trail trail = trail(query.kind());
        boolean timed = query.from() != null || query.until() != null;
        return timed && query.order().field().equals(trail.records().placeField())
                ? new TimeSearch(trail.records(), trail.summaries(), query, mostBytes).run()
                : trail.records().query(query, mostBytes);
    }

    /** The hint saves the server from comparing plans for each subject. */
    @Override
    public List<Map<String, Object>> eventsAbove(Map<String, Long> versions, int limit, long mostBytes) {
        List<Bson> each = versions.entrySet().stream()
                .map(known -> and(eq("subject", known.getKey()), gt("version", known.getValue())))
                .toList();
        RecordCollection records = events.records();
        return records.reads()
                .read(
                        2 * Database.bytes(versions.keySet()),
                        records.collection()
                                .find(or(each))
                                .hint(ascending("subject", "version"))
                                .limit(limit),
                        limit,
                        mostBytes);
    }

    @Override
    public void forEachKey(RecordKind kind, Consumer<Map<String, Object>> action) {
        // The timeout is for each batch here: the whole walk may take as long as the log needs.
        try (MongoCursor<Doc> keys = database.call(() -> collection(kind)
                .find()
                .projection(include("page"))
                .sort(ascending("_id"))
                .batchSize(KEYS_AT_ONCE)
                .timeoutMode(TimeoutMode.ITERATION)
                .cursor())) {
            while (database.call(keys::hasNext)) {
                action.accept(keys.next().fields());
            }
        }
    }

    @Override
    public void forEachHidden(RecordKind kind, BiConsumer<String, String> action) {
        new TimeSummaryCheck(trail(kind).records(), trail(kind).summaries()).run(action);
    }

    private MongoCollection<Doc> collection(RecordKind kind) {
        return kind == RecordKind.PAGE ? pages : trail(kind).records().collection();
    }

    private Trail trail(RecordKind kind) {
        return switch (kind) {
            case COMMAND -> commands;
            case EVENT -> events;
            case PAGE ->
                throw new IllegalArgumentException("The kind is PAGE, but only commands and events are records.");
        };
    }

    /** What serves one kind of record. */
    private record Trail(RecordCollection records, ReadsById byId, TimeSummaries summaries, TimeSummarizer summarizer) {
        static Trail of(Database database, String name, String placeField) {
            RecordCollection records =
                    new RecordCollection(database, database.collection(name), placeField, new BoundedReads(database));
            TimeSummaries summaries = new TimeSummaries(database, name);
            return new Trail(
                    records,
                    new ReadsById(database, records.collection()),
                    summaries,
                    new TimeSummarizer(records, summaries));
        }
    }
}
