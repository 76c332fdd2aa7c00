package dev.junkfood.mongo.embedded.internal.query;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.FieldPath;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One comparison on one field: the part of a filter that an index can serve. */
public final class Condition {
    public enum Kind {
        IN,
        NOT_IN,
        ABOVE,
        BELOW,
        EXISTS,
        ABSENT
    }

    public final FieldPath path;
    public final Kind kind;
    /** The values compared with, in order and without repeats. A bound has one. */
    public final byte[][] keys;

    public final boolean inclusive;

    private int expected;

    private Condition(FieldPath path, Kind kind, List<Bson> values, boolean inclusive) {
        this.path = path;
        this.kind = kind;
        this.inclusive = inclusive;
        byte[][] sorted = new byte[values.size()][];
        Arrays.setAll(sorted, i -> SortKeys.of(values.get(i)));
        Arrays.sort(sorted, SortKeys.ORDER);
        int distinct = 0;
        for (byte[] key : sorted) {
            if (distinct == 0 || !Arrays.equals(key, sorted[distinct - 1])) {
                sorted[distinct++] = key;
            }
        }
        keys = distinct == sorted.length ? sorted : Arrays.copyOf(sorted, distinct);
    }

    /** Returns null for an operator or an operand that is not a plain comparison. */
    static @Nullable Condition of(FieldPath path, String operator, Bson operand) {
        Kind kind = switch (operator) {
            case "$eq", "$in" -> Kind.IN;
            case "$ne", "$nin" -> Kind.NOT_IN;
            case "$gt", "$gte" -> Kind.ABOVE;
            case "$lt", "$lte" -> Kind.BELOW;
            case "$exists" -> operand.isTrue() ? Kind.EXISTS : Kind.ABSENT;
            default -> null;
        };
        boolean many = operator.endsWith("in");
        if (kind == null || (many && operand.type != Bson.ARRAY)) {
            return null;
        }
        List<Bson> values = many ? operand.fields() : List.of(operand);
        for (Bson value : values) {
            if (value.type == Bson.REGEX || value.type == Bson.MIN_KEY || value.type == Bson.MAX_KEY) {
                return null;
            }
        }
        return new Condition(path, kind, values, operator.endsWith("te"));
    }

    boolean matches(Bson document) {
        Bson single = path.single(document);
        boolean found =
                single != null ? holds(single) : path.values(document).stream().anyMatch(this::holds);
        return found != (kind == Kind.NOT_IN || kind == Kind.ABSENT);
    }

    private boolean holds(Bson value) {
        return (kind == Kind.EXISTS || kind == Kind.ABSENT) ? value.exists() : holds(SortKeys.of(value));
    }

    private boolean holds(byte[] key) {
        if (kind == Kind.IN || kind == Kind.NOT_IN) {
            return isAmongKeys(key);
        }
        int order = SortKeys.ORDER.compare(key, keys[0]);
        return key[0] == keys[0][0] && (order == 0 ? inclusive : (order > 0) == (kind == Kind.ABOVE));
    }

    /** A scan tends to meet a list's values in order, so this looks after the last one found before it searches. */
    private boolean isAmongKeys(byte[] key) {
        int at = expected < keys.length && Arrays.equals(keys[expected], key)
                ? expected
                : Arrays.binarySearch(keys, key, SortKeys.ORDER);
        expected = at >= 0 && keys.length > 1 ? at + 1 : 0;
        return at >= 0;
    }

    /** Whether every document that meets this has the field. */
    public boolean needs(FieldPath field) {
        return path.name.equals(field.name) && !matches(Bson.EMPTY);
    }

    /** Whether every document that meets this is known to meet the other too. */
    boolean implies(Condition other) {
        if (other.kind == Kind.EXISTS) {
            return needs(other.path);
        }
        boolean comparable = kind == Kind.IN
                ? other.kind == Kind.IN || other.kind == Kind.ABOVE || other.kind == Kind.BELOW
                : kind == other.kind && (kind == Kind.ABOVE || kind == Kind.BELOW);
        if (!comparable || !path.name.equals(other.path.name)) {
            return false;
        }
        return Arrays.stream(keys).allMatch(key -> other.holds(key))
                || (kind != Kind.IN && !inclusive && Arrays.equals(keys[0], other.keys[0]));
    }
}
