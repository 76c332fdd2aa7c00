package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.document.PersonalValues;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiPredicate;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** Compares plain data, which may hold the marks of {@link WriteMode#IDENTITY}. */
public final class StoredData {
    /** Matches any value. */
    public static final Object ANY = new Object();

    /**
     * Stands in for an erased value while a record is read. It is told by its identity, so that a person may be called
     * "[erased]", and it is text so that an upcaster can move it like any other value.
     */
    @SuppressWarnings("StringOperationCanBeSimplified")
    public static final Object ERASED = new String(PersonalValues.SHOWN.toCharArray());

    /** A personal value in data that was written {@link WriteMode#WITH_OWNERS}. */
    public static final class Owned {
        public final Object value;
        public final String idField;

        /** The person's id as stored data, and the stored name of its field, once the object that has it is written. */
        private @Nullable Object id;

        private @Nullable String idName;

        Owned(Object value, String idField) {
            this.value = value;
            this.idField = idField;
        }

        public @Nullable Object id() {
            return id;
        }

        public String idName() {
            return Objects.requireNonNullElse(idName, idField);
        }
    }

    /** The elements of a set, which match a list of the same elements in any order. */
    record Unordered(List<?> items) {}

    private StoredData() {}

    /** Returns whether two values are equal, once the marks in the first are allowed for. */
    public static boolean same(@Nullable Object one, @Nullable Object other) {
        if (one == ANY || other == ERASED) {
            return true;
        }
        if (one instanceof Map<?, ?> left && other instanceof Map<?, ?> right) {
            return left.keySet().equals(right.keySet())
                    && left.entrySet().stream().allMatch(entry -> same(entry.getValue(), right.get(entry.getKey())));
        }
        List<?> left = items(one);
        List<?> right = items(other);
        if (left == null || right == null) {
            return Objects.equals(one, other);
        }
        if (left.size() != right.size()) {
            return false;
        }
        Iterator<?> others = right.iterator();
        return left.stream().allMatch(item -> same(item, others.next()))
                || ((one instanceof Unordered || other instanceof Unordered)
                        && pairUp(left, right, holdsErased(right) ? any -> 0 : StoredData::hash, StoredData::same));
    }

    /** Returns whether each element of one list has its own match in another of the same size. Matches hash alike. */
    static boolean pairUp(
            List<?> left,
            List<?> right,
            ToIntFunction<@Nullable Object> hash,
            BiPredicate<@Nullable Object, @Nullable Object> matches) {
        Map<Integer, List<@Nullable Object>> unpaired = new HashMap<>();
        for (Object item : right) {
            unpaired.computeIfAbsent(hash.applyAsInt(item), unused -> new ArrayList<>())
                    .add(item);
        }
        for (Object item : left) {
            List<@Nullable Object> alike = unpaired.computeIfAbsent(hash.applyAsInt(item), unused -> new ArrayList<>());
            int match = alike.size() - 1;
            while (match >= 0 && !matches.test(item, alike.get(match))) {
                match--;
            }
            if (match < 0) {
                return false;
            }
            alike.remove(match);
        }
        return true;
    }

    /** Returns a hash that depends on no order. A redacted value hashes like {@link #ANY}, which it matches. */
    static int hash(@Nullable Object value) {
        if (value instanceof Map<?, ?> map) {
            return map.entrySet().stream()
                    .mapToInt(entry -> entry.getKey().hashCode() * mixed(hash(entry.getValue())))
                    .sum();
        }
        List<?> items = items(value);
        if (items != null) {
            return items.stream().mapToInt(item -> mixed(hash(item))).sum();
        }
        return value == ANY || ObjectCodec.REDACTED.equals(value) ? 0 : Objects.hashCode(value);
    }

    /** Keeps small numbers with equal sums from sharing a hash. */
    private static int mixed(int hash) {
        int spread = hash * 0x9E3779B9;
        return spread ^ (spread >>> 15);
    }

    private static @Nullable List<?> items(@Nullable Object value) {
        return value instanceof Unordered set ? set.items() : value instanceof List<?> list ? list : null;
    }

    /** Gives each personal value inside an object's data the id that this object holds for it, unless it has one. */
    static void findOwners(@Nullable Object value, ObjectCodec object, Map<String, @Nullable Object> data) {
        if (value instanceof Owned owned) {
            Property idField = owned.idName == null ? object.property(owned.idField) : null;
            if (idField != null) {
                owned.idName = idField.name();
                owned.id = data.get(idField.name());
            }
        } else if (value instanceof Map<?, ?> members) {
            members.values().forEach(member -> findOwners(member, object, data));
        } else if (value instanceof List<?> items) {
            items.forEach(item -> findOwners(item, object, data));
        }
    }

    private static boolean holdsErased(@Nullable Object value) {
        Collection<?> parts = value instanceof Map<?, ?> members ? members.values() : items(value);
        return value == ERASED || (parts != null && parts.stream().anyMatch(StoredData::holdsErased));
    }
}
