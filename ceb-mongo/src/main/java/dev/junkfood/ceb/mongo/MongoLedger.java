package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.gt;
import static com.mongodb.client.model.Filters.gte;
import static com.mongodb.client.model.Filters.in;
import static com.mongodb.client.model.Filters.lt;
import static com.mongodb.client.model.Filters.lte;
import static com.mongodb.client.model.Projections.include;
import static com.mongodb.client.model.Sorts.ascending;
import static com.mongodb.client.model.Sorts.descending;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoCursor;
import com.mongodb.client.cursor.TimeoutMode;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.bson.conversions.Bson;

final class MongoLedger implements Ledger {
    private static final int KEYS_AT_ONCE = 5_000;

    private final Database database;
    private final MongoCollection<Doc> pages;
    private final MongoCollection<Doc> commands;
    private final MongoCollection<Doc> events;

    MongoLedger(Database database) {
        this.database = database;
        pages = database.collection("ledger");
        commands = database.collection("commands");
        events = database.collection("events");
    }

    @Override
    public boolean append(Map<String, Object> page) {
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
        return database.read(
                pages.find(gte("_id", number)).sort(ascending("_id")).limit(limit));
    }

    @Override
    public void copy(RecordKind kind, List<Map<String, Object>> records) {
        database.insert(collection(kind), records);
    }

    @Override
    public List<Map<String, Object>> find(RecordKind kind, Collection<String> ids) {
        return database.read(collection(kind).find(in("_id", ids)).batchSize(ids.size() + 1));
    }

    @Override
    public List<Map<String, Object>> query(RecordQuery query) {
        RecordQuery.Order order = query.order();
        List<Bson> conditions = new ArrayList<>();
        query.anyOf()
                .forEach((field, values) ->
                        conditions.add(values.size() == 1 ? eq(field, values.get(0)) : in(field, values)));
        conditions.add(gt(order.field(), order.above()));
        conditions.add(lte(order.field(), order.through()));
        if (query.from() != null) {
            conditions.add(gte("created_at", query.from()));
        }
        if (query.until() != null) {
            conditions.add(lt("created_at", query.until()));
        }
        return database.read(collection(query.kind())
                .find(and(conditions))
                .sort(order.descending() ? descending(order.field()) : ascending(order.field()))
                .limit(order.limit())
                .batchSize(Math.min(order.limit(), KEYS_AT_ONCE) + 1));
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

    private MongoCollection<Doc> collection(RecordKind kind) {
        return switch (kind) {
            case COMMAND -> commands;
            case EVENT -> events;
            case PAGE -> pages;
        };
    }
}
