package dev.junkfood.mongo.embedded.internal.command;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import dev.junkfood.mongo.embedded.internal.bson.FieldEdits;
import dev.junkfood.mongo.embedded.internal.bson.FieldPath;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import dev.junkfood.mongo.embedded.internal.query.FallbackOperators;
import dev.junkfood.mongo.embedded.internal.query.Filter;
import dev.junkfood.mongo.embedded.internal.storage.Transaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Works out what an update makes of a document. */
final class Update {
    /** The rest of a document with one 64-bit field: its length, the type, the value and the closing zero. */
    private static final int AROUND_A_NAME = Integer.BYTES + 1 + Long.BYTES + 1;

    private final Bson operators;
    private final Bson statement;
    private final Filter filter;
    private final Transaction transaction;

    /** {@code statement} is the document that holds the update, and any array filters beside it. */
    Update(Bson operators, Bson statement, Filter filter, Transaction transaction) {
        if (operators.type != Bson.DOCUMENT) {
            throw CommandError.unsupported("an update that is not a document, such as a pipeline");
        }
        this.operators = operators;
        this.statement = statement;
        this.filter = filter;
        this.transaction = transaction;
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
            start = FallbackOperators.update(plain.finish(), dotted.end().finish(), Bson.EMPTY, Bson.EMPTY);
        }
        return keepingId(start, modify(start, true));
    }

    private Bson keepingId(Bson before, Bson after) {
        Bson id = before.id();
        Bson newId = after.id();
        if (id.exists() && !newId.exists() && !operators.holdsOperators()) {
            BsonWriter replacement = BsonWriter.document().field(id);
            after.fields().forEach(replacement::field);
            return replacement.finish();
        }
        if (id.exists()
                && !id.isCopyOf(newId)
                && (!newId.exists() || !Arrays.equals(SortKeys.of(id), SortKeys.of(newId)))) {
            throw Code.ImmutableField.error(
                    "Performing an update on the path '_id' would modify the immutable field '_id'");
        }
        return after;
    }

    private Bson modify(Bson document, boolean inserting) {
        FieldEdits edits = new FieldEdits();
        List<Bson> rare = new ArrayList<>();
        for (Bson operator = operators.first(); operator.exists(); operator = operator.next()) {
            List<Bson> fields = operator.orEmpty().fields();
            fields.forEach(Update::refuseEmptyPath);
            switch (operator.name()) {
                case "$set" -> edits.sets.addAll(fields);
                case "$setOnInsert" -> {
                    refuseRepeatedPaths();
                    edits.sets.addAll(inserting ? fields : List.of());
                }
                case "$unset" -> edits.unsets.addAll(fields);
                case "$currentDate" -> fields.forEach(field -> edits.sets.add(now(field)));
                case "$inc" -> {
                    if (fields.stream().allMatch(field -> addsWholeNumbers(field, document))) {
                        fields.forEach(field -> edits.sets.add(sum(field, document.get(field.name()))));
                    } else {
                        fields.forEach(field -> refuseNull(field, document));
                        rare.add(operator);
                    }
                }
                default -> rare.add(operator);
            }
        }
        // MongoDB adds new fields in the order of their names.
        edits.sets.sort(Update::compareNames);
        Bson edited = rare.isEmpty() ? edits.applyTo(document, transaction.scratch) : null;
        return edited != null ? edited : modifyDecoded(document, edits, rare);
    }

    private Bson modifyDecoded(Bson document, FieldEdits edits, List<Bson> rare) {
        refuseRepeatedPaths();
        BsonWriter update = BsonWriter.document().begin("$set", Bson.DOCUMENT);
        edits.sets.forEach(update::field);
        update.end().begin("$unset", Bson.DOCUMENT);
        edits.unsets.forEach(update::field);
        update.end();
        rare.forEach(update::field);
        boolean positional = paths().anyMatch(path -> (path + ".").contains(".$."));
        return FallbackOperators.update(document, update.finish(), positional ? filter.source : Bson.EMPTY, statement);
    }

    private static int compareNames(Bson one, Bson other) {
        return Arrays.compareUnsigned(one.bytes, one.nameAt, one.at, other.bytes, other.nameAt, other.at);
    }

    private static void refuseEmptyPath(Bson field) {
        if (field.bytes[field.nameAt] == 0) {
            throw Code.EmptyFieldName.error("The path of an update may not be empty");
        }
    }

    /** The fallback would take null for zero. */
    private static void refuseNull(Bson step, Bson document) {
        Bson current = new FieldPath(step.name()).single(document);
        if (current != null && current.type == Bson.NULL) {
            throw Code.TypeMismatch.error("$inc cannot add to '" + step.name() + "', which is null");
        }
    }

    private void refuseRepeatedPaths() {
        Set<String> seen = new HashSet<>();
        paths().filter(path -> !seen.add(path)).findFirst().ifPresent(path -> {
            throw Code.ConflictingUpdateOperators.error("Updating the path '" + path + "' would create a conflict");
        });
    }

    private Stream<String> paths() {
        return operators.fields().stream()
                .flatMap(operator -> operator.orEmpty().fields().stream())
                .map(Bson::name);
    }

    private static boolean isTopLevel(String path) {
        return !path.isEmpty() && path.indexOf('.') < 0 && path.charAt(0) != '$';
    }

    private Bson now(Bson field) {
        String type = field.type == Bson.BOOLEAN ? "date" : field.get("$type").text();
        BsonWriter out = new BsonWriter(field.at - field.nameAt + AROUND_A_NAME).begin();
        switch (type) {
            case "date" -> out.put(field.name(), Bson.DATE, System.currentTimeMillis());
            case "timestamp" -> out.put(field.name(), Bson.TIMESTAMP, transaction.nextStamp());
            default -> throw Code.BadValue.error("The '$type' of $currentDate must be 'date' or 'timestamp'");
        }
        return out.finish().first();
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
                    .first();
        } catch (ArithmeticException overflow) {
            throw Code.BadValue.error("$inc would overflow '" + step.name() + "'");
        }
    }
}
