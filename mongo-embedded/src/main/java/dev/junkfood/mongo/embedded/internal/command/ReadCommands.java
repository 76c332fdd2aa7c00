package dev.junkfood.mongo.embedded.internal.command;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.FieldPath;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import dev.junkfood.mongo.embedded.internal.collection.Row;
import dev.junkfood.mongo.embedded.internal.collection.Scan;
import dev.junkfood.mongo.embedded.internal.collection.Table;
import dev.junkfood.mongo.embedded.internal.query.FallbackOperators;
import dev.junkfood.mongo.embedded.internal.query.Filter;
import dev.junkfood.mongo.embedded.internal.query.Ordering;
import dev.junkfood.mongo.embedded.internal.query.Projection;
import dev.junkfood.mongo.embedded.internal.storage.Catalog;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** find, count, distinct and aggregate. */
final class ReadCommands {
    private final Catalog catalog;
    private final Cursors cursors;
    private final LongAdder examined = new LongAdder();

    ReadCommands(Catalog catalog, Cursors cursors) {
        this.catalog = catalog;
        this.cursors = cursors;
    }

    Scan scan(Table table, Filter filter, Ordering sort, long skip, long limit) {
        return new Scan(table, filter, sort, skip, limit, examined::increment);
    }

    /** Returns how many documents all commands so far have looked at. */
    long examined() {
        return examined.sum();
    }

    void find(Request request, BsonWriter reply) {
        Request.refuse(request.body(), "tailable", "min", "max");
        if (request.get("skip").number(0) < 0 || request.get("limit").number(0) < 0) {
            throw CommandError.numbered(51024, "The skip and the limit of a find may not be negative");
        }
        for (Bson key : request.get("sort").orEmpty().fields()) {
            if (key.isNumber() && Math.abs(key.number(0)) != 1) {
                throw CommandError.numbered(15975, "The order for '" + key.name() + "' must be 1 or -1");
            }
        }
        String namespace = request.namespace();
        UnaryOperator<Bson> projection = Projection.of(request.get("projection"));
        Scan scan = scan(
                catalog.read(namespace),
                new Filter(request.get("filter")),
                Ordering.of(request.get("sort")),
                request.get("skip").number(0),
                request.get("limit").number(0));
        cursors.first(namespace, documents(scan, projection), request.body(), reply);
    }

    private static Supplier<@Nullable Bson> documents(Scan scan, UnaryOperator<Bson> projection) {
        return () -> {
            Row row = scan.next();
            return row == null ? null : projection.apply(row.document());
        };
    }

    void count(Request request, BsonWriter reply) {
        reply.count(
                "n",
                count(
                        catalog.read(request.namespace()),
                        new Filter(request.get("query")),
                        request.get("skip").number(0),
                        request.get("limit").number(0)));
    }

    private long count(Table table, Filter filter, long skip, long limit) {
        if (filter.isEmpty() && skip == 0 && limit == 0) {
            return table.rows().size();
        }
        return scan(table, filter, Ordering.NONE, skip, limit).stream().count();
    }

    void distinct(Request request, BsonWriter reply) {
        FieldPath path = new FieldPath(request.get("key").text());
        Map<byte[], Bson> values = new TreeMap<>(SortKeys.ORDER);
        scan(catalog.read(request.namespace()), new Filter(request.get("query")), Ordering.NONE, 0, 0).stream()
                .flatMap(row -> path.values(row.document()).stream())
                .filter(value -> value.exists() && value.type != Bson.ARRAY)
                .forEach(value -> values.putIfAbsent(SortKeys.of(value), value));
        reply.put("values", new ArrayList<>(values.values()));
    }

    /** A leading {@code $match}, {@code $sort}, {@code $skip} and {@code $limit} run as a find does, on indexes. */
    void aggregate(Request request, BsonWriter reply) {
        String namespace = request.namespace();
        Table table = catalog.read(namespace);
        Deque<Bson> stages = new ArrayDeque<>(request.list("pipeline"));
        if (take(stages, "$changeStream").exists()) {
            throw CommandError.unsupported("change streams");
        }
        Filter filter = new Filter(take(stages, "$match"));
        Ordering sort = Ordering.of(take(stages, "$sort"));
        long skip = take(stages, "$skip").number(0);
        long limit = take(stages, "$limit").number(0);
        Bson options = request.get("cursor");
        List<Bson> group = stages.size() == 1 ? stages.element().get("$group").fields() : List.of();
        if (isCount(group)) {
            long count = count(table, filter, skip, limit);
            Bson total = BsonWriter.document()
                    .field(group.get(0))
                    .count(group.get(1).name(), count)
                    .finish();
            cursors.first(namespace, count == 0 ? List.of() : List.of(total), options, reply);
        } else if (stages.isEmpty()) {
            cursors.first(
                    namespace, documents(scan(table, filter, sort, skip, limit), document -> document), options, reply);
        } else {
            Stream<Bson> documents =
                    scan(table, filter, sort, skip, limit).stream().map(Row::document);
            cursors.first(namespace, FallbackOperators.aggregate(List.copyOf(stages), documents), options, reply);
        }
    }

    private static Bson take(Deque<Bson> stages, String name) {
        return !stages.isEmpty() && stages.element().get(name).exists()
                ? stages.remove().get(name)
                : Bson.MISSING;
    }

    /** Recognises {@code {_id: 1, n: {$sum: 1}}}, which is how drivers count. */
    private static boolean isCount(List<Bson> group) {
        if (group.size() != 2 || !group.get(0).name().equals("_id")) {
            return false;
        }
        Bson step = group.get(1).get("$sum");
        return (group.get(0).isNumber() || group.get(0).type == Bson.NULL)
                && step.type == Bson.INT
                && step.number(0) == 1;
    }
}
