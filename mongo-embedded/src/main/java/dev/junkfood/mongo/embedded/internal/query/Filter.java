package dev.junkfood.mongo.embedded.internal.query;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import dev.junkfood.mongo.embedded.internal.bson.FieldPath;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A query's filter, split into parts that must all hold. */
public final class Filter {
    public final Bson source;
    public final List<Condition> conditions = new ArrayList<>();
    /** Each {@code $or}, as its branches. */
    public final List<List<Filter>> choices = new ArrayList<>();

    private final List<Predicate<Bson>> others = new ArrayList<>();

    public Filter(Bson filter) {
        source = filter.orEmpty();
        add(source);
    }

    private void add(Bson filter) {
        for (Bson field : filter.fields()) {
            String name = field.name();
            switch (name) {
                case "$and" -> branches(field).forEach(this::add);
                case "$or" ->
                    choices.add(branches(field).stream().map(Filter::new).toList());
                case "$nor" ->
                    branches(field).stream()
                            .map(Filter::new)
                            .forEach(branch -> others.add(document -> !branch.matches(document)));
                case "$comment" -> {}
                default -> addField(name, field);
            }
        }
    }

    private static List<Bson> branches(Bson field) {
        if (field.type != Bson.ARRAY || field.fields().isEmpty()) {
            throw Code.BadValue.error(field.name() + " must be a nonempty array");
        }
        return field.fields().stream().map(Bson::orEmpty).toList();
    }

    private void addField(String name, Bson field) {
        FieldPath path = new FieldPath(name);
        List<@Nullable Condition> parsed = new ArrayList<>();
        if (field.holdsOperators()) {
            field.fields().forEach(operator -> parsed.add(Condition.of(path, operator.name(), operator)));
        } else {
            parsed.add(Condition.of(path, "$eq", field));
        }
        if (name.startsWith("$") || parsed.contains(null)) {
            others.add(
                    FallbackOperators.matcher(BsonWriter.document().field(field).finish()));
        } else {
            parsed.forEach(condition -> conditions.add(Objects.requireNonNull(condition)));
        }
    }

    public boolean matches(Bson document) {
        for (Condition condition : conditions) {
            if (!condition.matches(document)) {
                return false;
            }
        }
        for (List<Filter> branches : choices) {
            if (branches.stream().noneMatch(branch -> branch.matches(document))) {
                return false;
            }
        }
        for (Predicate<Bson> other : others) {
            if (!other.test(document)) {
                return false;
            }
        }
        return true;
    }

    public boolean isEmpty() {
        return conditions.isEmpty() && choices.isEmpty() && others.isEmpty();
    }

    /** Whether every document that matches this is known to match the other too. */
    public boolean implies(Filter other) {
        return other.choices.isEmpty()
                && other.others.isEmpty()
                && other.conditions.stream()
                        .allMatch(wanted -> conditions.stream().anyMatch(held -> held.implies(wanted)));
    }

    /** Returns the equality or {@code $in} on a field that has the fewest values. */
    @Nullable
    public Condition equality(FieldPath path) {
        Condition fewest = null;
        for (Condition condition : conditions) {
            if (condition.kind == Condition.Kind.IN
                    && condition.path.name.equals(path.name)
                    && (fewest == null || condition.keys.length < fewest.keys.length)) {
                fewest = condition;
            }
        }
        return fewest;
    }

    /** Returns the fields that the filter fixes to one value, which an upsert starts from. */
    public Bson fixedFields() {
        BsonWriter fixed = BsonWriter.document();
        addFixed(source, fixed);
        return fixed.finish();
    }

    private static void addFixed(Bson filter, BsonWriter fixed) {
        for (Bson field : filter.fields()) {
            Bson value = field.holdsOperators() ? field.get("$eq") : field;
            if (field.name().equals("$and")) {
                field.fields().forEach(branch -> addFixed(branch, fixed));
            } else if (!field.name().startsWith("$") && value.exists() && value.type != Bson.REGEX) {
                fixed.put(field.name(), value);
            }
        }
    }
}
