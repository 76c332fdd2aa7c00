package dev.junkfood.ceb.internal.binding.codec;

import java.util.ArrayList;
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

    /** The elements of a set, which match a list of the same elements in any order. */
    record Unordered(List<?> items) {}

    private StoredData() {}

    /** Returns whether two values are equal, once the marks in the first are allowed for. */
    public static boolean same(@Nullable Object one, @Nullable Object other) {
        if (one == ANY) {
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
                        && pairUp(left, right, StoredData::hash, StoredData::same));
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
}
