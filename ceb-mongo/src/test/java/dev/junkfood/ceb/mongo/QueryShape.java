package dev.junkfood.ceb.mongo;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.bson.BsonDocument;
import org.bson.BsonValue;

/** A query with its values taken out, and the rule by which MongoDB can answer it from an index. */
record QueryShape(String collection, Set<String> equal, Set<String> ranged, List<String> sort) {
    static Stream<QueryShape> of(BsonDocument command) {
        String name = command.getFirstKey();
        BsonDocument none = new BsonDocument();
        Stream<BsonDocument> filters = switch (name) {
            case "find" -> Stream.of(command.getDocument("filter", none));
            case "aggregate" ->
                Stream.of(command.getArray("pipeline").get(0).asDocument().getDocument("$match"));
            case "update", "delete" ->
                command.getArray(name + "s").stream()
                        .map(each -> each.asDocument().getDocument("q"));
            default -> Stream.empty();
        };
        return filters.flatMap(QueryShape::branches).map(filter -> {
            List<String> sort = List.copyOf(command.getDocument("sort", none).keySet());
            QueryShape shape =
                    new QueryShape(command.getString(name).getValue(), new TreeSet<>(), new TreeSet<>(), sort);
            shape.add(filter);
            return shape;
        });
    }

    /** The server plans each branch of a lone {@code $or} by itself. */
    private static Stream<BsonDocument> branches(BsonDocument filter) {
        return filter.keySet().equals(Set.of("$or"))
                ? filter.getArray("$or").stream().map(BsonValue::asDocument)
                : Stream.of(filter);
    }

    /** Some index must narrow the query by its leading keys, and give the sort by the keys that follow them. */
    boolean isServed() {
        List<List<String>> indexes = new ArrayList<>(Indexes.DECLARED.getOrDefault(collection, List.of()));
        indexes.addAll(Indexes.FOR_PEOPLE.getOrDefault(collection, List.of()));
        indexes.add(List.of("_id"));
        return indexes.stream().anyMatch(keys -> {
            int prefix = (int) keys.stream().takeWhile(equal::contains).count();
            List<String> rest = keys.subList(prefix, keys.size());
            boolean sorts = Collections.indexOfSubList(rest, sort) == 0;
            boolean narrows = prefix > 0 || (equal.isEmpty() && (ranged.contains(keys.get(0)) || !sort.isEmpty()));
            return sorts && narrows;
        });
    }

    private void add(BsonDocument filter) {
        for (Map.Entry<String, BsonValue> condition : filter.entrySet()) {
            BsonValue value = condition.getValue();
            if (condition.getKey().equals("$and")) {
                value.asArray().forEach(part -> add(part.asDocument()));
            } else if (!value.isDocument()
                    || Set.of("$in", "$eq").contains(value.asDocument().getFirstKey())) {
                equal.add(condition.getKey());
            } else if (value.asDocument().getFirstKey().matches("\\$[gl]te?")) {
                ranged.add(condition.getKey());
            }
        }
    }
}
