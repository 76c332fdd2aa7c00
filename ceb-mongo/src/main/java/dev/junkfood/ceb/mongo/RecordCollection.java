package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.gt;
import static com.mongodb.client.model.Filters.gte;
import static com.mongodb.client.model.Filters.in;
import static com.mongodb.client.model.Filters.lt;
import static com.mongodb.client.model.Filters.lte;
import static com.mongodb.client.model.Projections.excludeId;
import static com.mongodb.client.model.Projections.fields;
import static com.mongodb.client.model.Projections.include;
import static com.mongodb.client.model.Sorts.ascending;
import static com.mongodb.client.model.Sorts.descending;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.CountOptions;
import dev.junkfood.ceb.mongo.TimeSpans.Span;
import dev.junkfood.ceb.store.RecordQuery;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bson.conversions.Bson;

/**
 * The queries on {@code commands} or on {@code events}, each of which is one call.
 *
 * @param placeField {@code sequence} or {@code position}
 */
record RecordCollection(Database database, MongoCollection<Doc> collection, String placeField, BoundedReads reads) {
    private static final int MOST_IN_A_BATCH = 5_000;

    List<Map<String, Object>> query(RecordQuery query, long mostBytes) {
        RecordQuery.Order order = query.order();
        List<Bson> conditions = new ArrayList<>();
        query.anyOf()
                .forEach((field, values) ->
                        conditions.add(values.size() == 1 ? eq(field, values.get(0)) : in(field, values)));
        conditions.add(gt(order.field(), order.above()));
        conditions.add(lte(order.field(), order.through()));
        conditions.addAll(timeConditions(query));
        long bytes = query.anyOf().values().stream().mapToLong(Database::bytes).sum();
        return reads.read(
                bytes,
                collection
                        .find(and(conditions))
                        .sort(order.descending() ? descending(order.field()) : ascending(order.field()))
                        .limit(order.limit()),
                order.limit(),
                mostBytes);
    }

    /** Returns whether fewer than so many records lie in the query's time, whatever its other conditions. */
    boolean hasFewerInTime(RecordQuery query, int count) {
        Bson filter = and(timeConditions(query));
        return database.call(() -> collection.countDocuments(filter, new CountOptions().limit(count))) < count;
    }

    /** Returns the highest place, or 0. */
    long lastPlace() {
        return database
                .read(collection
                        .find(gt(placeField, 0L))
                        .projection(fields(include(placeField), excludeId()))
                        .sort(descending(placeField))
                        .limit(1))
                .stream()
                .mapToLong(this::placeOf)
                .sum();
    }

    /** Returns the times of the records in each part of a block of level 1. */
    List<List<Span>> times(Block block) {
        List<List<Span>> parts =
                Stream.<List<Span>>generate(ArrayList::new).limit(Block.PARTS).toList();
        for (Map<String, Object> record : database.read(collection
                .find(and(gte(placeField, block.first()), lte(placeField, block.last())))
                .projection(fields(include(placeField, "created_at"), excludeId()))
                .batchSize(MOST_IN_A_BATCH))) {
            long offset = placeOf(record) - block.first();
            if (offset >= 0 && record.get("created_at") instanceof Instant time) {
                parts.get((int) offset / Block.PARTS).add(new Span(time.toEpochMilli(), time.toEpochMilli()));
            }
        }
        return parts;
    }

    /** Returns the id of a record in a block that has this time. */
    String idAt(Block block, Span time) {
        Bson filter = and(
                gte(placeField, block.first()),
                lte(placeField, block.last()),
                eq("created_at", Instant.ofEpochMilli(time.first())));
        return database.read(collection.find(filter).projection(include("_id")).limit(1)).stream()
                .map(record -> String.valueOf(record.get("_id")))
                .findFirst()
                .orElse("at " + placeField + " " + block.first());
    }

    /** Returns a record's place, or 0 if it is not a whole number. */
    long placeOf(Map<String, Object> record) {
        return record.get(placeField) instanceof Long place ? place : 0;
    }

    private static List<Bson> timeConditions(RecordQuery query) {
        List<Bson> conditions = new ArrayList<>();
        if (query.from() != null) {
            conditions.add(gte("created_at", query.from()));
        }
        if (query.until() != null) {
            conditions.add(lt("created_at", query.until()));
        }
        return conditions;
    }
}
