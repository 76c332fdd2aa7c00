package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.Elements;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Collections and arrays.
 *
 * @param finish turns a fresh list of elements into the declared type
 * @param sorted whether the declared type is a sorted set, whose order is part of its value
 */
public record ListCodec(Codec element, Function<List<@Nullable Object>, Object> finish, boolean sorted)
        implements Codec {
    private static final Pattern INDEX = Pattern.compile("0|[1-9][0-9]{0,17}");

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        if (Text.isBlank(sent)) {
            return null;
        }
        ConversionException.enter(place.room());
        List<@Nullable Object> values = new ArrayList<>();
        List<?> items = sent instanceof byte[] || sent instanceof char[] ? null : Elements.of(sent);
        if (items != null) {
            for (Object item : items) {
                add(values, item, place.element(values.size(), values.size()));
            }
        } else if (sent instanceof Map<?, ?> map && isIndexed(map)) {
            // Indexes give the order only, so a huge one costs nothing.
            List<Map.Entry<?, ?>> entries = new ArrayList<>(map.entrySet());
            entries.sort(Comparator.comparingLong(
                    entry -> Long.parseLong(entry.getKey().toString())));
            for (Map.Entry<?, ?> entry : entries) {
                add(values, entry.getValue(), place.element(values.size(), entry.getKey()));
            }
        } else if (sent instanceof Map && !takesObjects(element)) {
            throw ConversionException.expected("a list", sent);
        } else {
            add(values, sent, place.element(0, 0));
        }
        try {
            return finish.apply(values);
        } catch (ConversionException failure) {
            if (!place.hasFailedChild()) {
                throw failure;
            }
            // The element that failed is reported already, and has no stand-in that this collection accepts.
            place.silence();
            return null;
        }
    }

    private static boolean takesObjects(Codec codec) {
        return codec instanceof ObjectCodec
                || codec instanceof SubtypeCodec
                || codec instanceof MapCodec
                || codec instanceof AnyCodec
                || codec instanceof JsonNodeCodec
                || (codec instanceof ValueCodec && codec.parts().stream().anyMatch(ListCodec::takesObjects));
    }

    private boolean isIndexed(Map<?, ?> map) {
        return !map.isEmpty()
                && map.keySet().stream()
                        .allMatch(key -> INDEX.matcher(String.valueOf(key)).matches());
    }

    /** An element that fails leaves a stand-in, so that its neighbours keep their indexes. */
    private void add(List<@Nullable Object> values, @Nullable Object item, InputPath place) {
        Object value = element.bindOrReport(item, place);
        if (value == null && !place.hasFailed() && !(element instanceof AnyCodec || element instanceof OptionalCodec)) {
            place.fail("must not be empty");
        }
        values.add(value != null ? value : element.placeholder());
    }

    @Override
    public Object write(Object value, WriteMode mode, int room) {
        int inside = ConversionException.enter(room);
        List<?> items = Objects.requireNonNull(Elements.of(value));
        if (items.isEmpty()) {
            return Collections.emptyList();
        }
        List<@Nullable Object> data = new ArrayList<>(items.size());
        try {
            for (Object item : items) {
                data.add(item == null ? null : element.write(item, mode, inside));
            }
        } catch (ConversionException failure) {
            throw failure.at(data.size());
        }
        return mode == WriteMode.IDENTITY && isUnordered(value)
                ? new StoredData.Unordered(data)
                : Collections.unmodifiableList(data);
    }

    @Override
    public void check(Object value, int room) {
        int inside = ConversionException.enter(room);
        int index = 0;
        try {
            for (Object item : Objects.requireNonNull(Elements.of(value))) {
                if (item != null) {
                    element.check(item, inside);
                }
                index++;
            }
        } catch (ConversionException failure) {
            throw failure.at(index);
        }
    }

    @Override
    public Object read(Object stored) {
        if (!(stored instanceof List<?> items)) {
            throw ConversionException.expected("a list", stored);
        }
        List<@Nullable Object> values = new ArrayList<>(items.size());
        try {
            for (Object item : items) {
                values.add(item == null ? element.ofNull() : element.read(item));
            }
        } catch (ConversionException failure) {
            throw failure.at(values.size());
        }
        return finish.apply(values);
    }

    @Override
    public void compare(Object sent, Object copy, WriteMode mode) {
        List<?> left = Objects.requireNonNull(Elements.of(sent));
        List<?> right = Objects.requireNonNull(Elements.of(copy));
        if (left.size() != right.size()) {
            // Elements of a set that differ only in a secret become one when it is left out.
            if (mode == WriteMode.REDACTED && copy instanceof Set) {
                return;
            }
            throw ConversionException.changed();
        }
        Iterator<?> copies = right.iterator();
        int index = 0;
        try {
            for (Object item : left) {
                element.compareNullable(item, copies.next(), mode);
                index++;
            }
        } catch (ConversionException failure) {
            if (sorted || !(isUnordered(sent) || isUnordered(copy)) || !sameInAnyOrder(left, right, mode)) {
                throw sorted ? ConversionException.changed() : failure.at(index);
            }
        }
    }

    private boolean sameInAnyOrder(List<?> left, List<?> right, WriteMode mode) {
        return StoredData.pairUp(
                left,
                right,
                item -> StoredData.hash(item == null ? null : element.write(item, WriteMode.IDENTITY, DEEPEST)),
                (one, other) -> {
                    try {
                        element.compareNullable(one, other, mode);
                        return true;
                    } catch (ConversionException different) {
                        return false;
                    }
                });
    }

    private static boolean isUnordered(Object value) {
        return value instanceof Set || value instanceof PriorityQueue;
    }

    @Override
    public Object absent() {
        return finish.apply(new ArrayList<>());
    }
}
