package dev.junkfood.mongo.embedded;

import dev.junkfood.mongo.embedded.CommandError.Code;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;

/** Works out what an update makes of a document. */
final class Update {
    private final Bson operators;
    private final Bson statement;
    private final Filter filter;
    private final LongSupplier stamps;

    /** {@code statement} is the document that holds the update, and any array filters beside it. */
    Update(Bson operators, Bson statement, Filter filter, LongSupplier stamps) {
        if (operators.type != Bson.DOCUMENT) {
            throw CommandError.unsupported("an update that is not a document, such as a pipeline");
        }
        this.operators = operators;
        this.statement = statement;
        this.filter = filter;
        this.stamps = stamps;
    }

    Bson apply(Bson document) {
        return keepingId(document, operators.holdsOperators() ? modify(document, false) : operators);
    }

    /** Returns the document to insert when nothing matched. */
    Bson upsert() {
        Bson fixed = filter.fixedFields();
        if (!operators.holdsOperators()) {
            return keepingId(fixed, operators);
        }
        Bson start = fixed;
        if (fixed.fields().stream().anyMatch(field -> field.name().contains("."))) {
            BsonWriter plain = BsonWriter.document();
            BsonWriter dotted = BsonWriter.document().begin("$set", Bson.DOCUMENT);
            fixed.fields().forEach(field -> (field.name().contains(".") ? dotted : plain).field(field));
            start = RareOperators.update(plain.finish(), dotted.end().finish(), Bson.EMPTY, Bson.EMPTY);
        }
        return keepingId(start, modify(start, true));
    }

    private Bson keepingId(Bson before, Bson after) {
        Bson id = before.get("_id");
        Bson newId = after.get("_id");
        if (id.exists() && !newId.exists() && !operators.holdsOperators()) {
            BsonWriter replacement = BsonWriter.document().field(id);
            after.fields().forEach(replacement::field);
            return replacement.finish();
        }
        if (id.exists() && (!newId.exists() || !Arrays.equals(Keys.of(id), Keys.of(newId)))) {
            throw Code.ImmutableField.error(
                    "Performing an update on the path '_id' would modify the immutable field '_id'");
        }
        return after;
    }

    private Bson modify(Bson document, boolean inserting) {
        List<Bson> sets = new ArrayList<>();
        List<Bson> unsets = new ArrayList<>();
        List<Bson> rare = new ArrayList<>();
        Set<String> paths = new HashSet<>();
        for (Bson operator : operators.fields()) {
            List<Bson> fields = operator.orEmpty().fields();
            for (Bson field : fields) {
                if (!paths.add(field.name())) {
                    throw Code.ConflictingUpdateOperators.error(
                            "Updating the path '" + field.name() + "' would create a conflict");
                }
            }
            switch (operator.name()) {
                case "$set" -> sets.addAll(fields);
                case "$setOnInsert" -> sets.addAll(inserting ? fields : List.of());
                case "$unset" -> unsets.addAll(fields);
                case "$currentDate" -> fields.forEach(field -> sets.add(now(field)));
                case "$inc" -> {
                    if (fields.stream().allMatch(field -> addsWholeNumbers(field, document))) {
                        fields.forEach(field -> sets.add(sum(field, document.get(field.name()))));
                    } else {
                        rare.add(operator);
                    }
                }
                default -> rare.add(operator);
            }
        }
        if (rare.isEmpty() && paths.stream().allMatch(path -> isPlain(path, document, paths))) {
            return rewrite(document, sets, unsets);
        }
        BsonWriter update = BsonWriter.document().begin("$set", Bson.DOCUMENT);
        sets.forEach(update::field);
        update.end().begin("$unset", Bson.DOCUMENT);
        unsets.forEach(update::field);
        update.end();
        rare.forEach(update::field);
        boolean positional = paths.stream().anyMatch(path -> (path + ".").contains(".$."));
        return RareOperators.update(document, update.finish(), positional ? filter.source : Bson.EMPTY, statement);
    }

    private static boolean isTopLevel(String path) {
        return !path.isEmpty() && path.indexOf('.') < 0 && path.charAt(0) != '$';
    }

    /** Whether a path names a field of a subdocument that exists, and that the update does not also replace. */
    private static boolean isPlain(String path, Bson document, Set<String> paths) {
        Bson parent = document;
        int start = 0;
        for (int dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', start)) {
            parent = parent.get(path.substring(start, dot));
            if (parent.type != Bson.DOCUMENT || paths.contains(path.substring(0, dot))) {
                return false;
            }
            start = dot + 1;
        }
        return isTopLevel(path.substring(start));
    }

    private static Bson rewrite(Bson document, List<Bson> sets, List<Bson> unsets) {
        Map<String, Bson> changes = new LinkedHashMap<>();
        sets.forEach(field -> changes.put(field.name(), field));
        unsets.forEach(field -> changes.put(field.name(), Bson.MISSING));
        BsonWriter out = new BsonWriter(document.size()
                        + sets.stream().mapToInt(field -> field.size() + 24).sum())
                .begin();
        rewrite(document, changes, out);
        return out.finish();
    }

    /** Copies a document's fields with the changes, which are keyed by their paths from this document. */
    private static void rewrite(Bson document, Map<String, Bson> changes, BsonWriter out) {
        Map<String, Map<String, Bson>> inner = new HashMap<>();
        changes.entrySet().removeIf(change -> {
            String path = change.getKey();
            int dot = path.indexOf('.');
            if (dot >= 0) {
                inner.computeIfAbsent(path.substring(0, dot), name -> new LinkedHashMap<>())
                        .put(path.substring(dot + 1), change.getValue());
            }
            return dot >= 0;
        });
        for (Bson field : document.fields()) {
            String name = field.name();
            Bson change = changes.remove(name);
            Map<String, Bson> within = inner.get(name);
            if (within != null) {
                rewrite(field, within, out.begin(name, Bson.DOCUMENT));
                out.end();
            } else if (change == null) {
                out.field(field);
            } else if (change.exists()) {
                out.put(name, change);
            }
        }
        changes.forEach((name, value) -> {
            if (value.exists()) {
                out.put(name, value);
            }
        });
    }

    private Bson now(Bson field) {
        String type = field.type == Bson.BOOLEAN ? "date" : field.get("$type").text();
        BsonWriter out = BsonWriter.document();
        switch (type) {
            case "date" -> out.put(field.name(), Bson.DATE, System.currentTimeMillis());
            case "timestamp" -> out.put(field.name(), Bson.TIMESTAMP, stamps.getAsLong());
            default -> throw Code.BadValue.error("The '$type' of $currentDate must be 'date' or 'timestamp'");
        }
        return out.finish().fields().get(0);
    }

    private static boolean addsWholeNumbers(Bson step, Bson document) {
        Bson current = document.get(step.name());
        return isTopLevel(step.name()) && step.isWhole() && (current.isWhole() || !current.exists());
    }

    private static Bson sum(Bson step, Bson current) {
        try {
            long sum = Math.addExact(step.number(0), current.number(0));
            BsonWriter out = BsonWriter.document();
            boolean wide = step.type == Bson.LONG || current.type == Bson.LONG;
            return (wide ? out.put(step.name(), Bson.LONG, sum) : out.count(step.name(), sum))
                    .finish()
                    .fields()
                    .get(0);
        } catch (ArithmeticException overflow) {
            throw Code.BadValue.error("$inc would overflow '" + step.name() + "'");
        }
    }
}
