package dev.junkfood.ceb.internal.binding;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Lists, sets and arrays. {@code finish} turns a fresh list of elements into the declared type. */
record ListCodec(Codec element, Function<List<@Nullable Object>, Object> finish) implements Codec {
    private static final Pattern INDEX = Pattern.compile("0|[1-9][0-9]{0,17}");

    /** Returns the elements of a collection or an array, and null for anything else. */
    static @Nullable List<?> items(Object value) {
        if (value instanceof List<?> list) {
            return list;
        }
        if (value instanceof Collection<?> collection) {
            return new ArrayList<>(collection);
        }
        if (!value.getClass().isArray()) {
            return null;
        }
        return IntStream.range(0, Array.getLength(value))
                .mapToObj(i -> Array.get(value, i))
                .toList();
    }

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        if (Text.isBlank(sent)) {
            return null;
        }
        ConversionException.enter(place.room());
        List<@Nullable Object> values = new ArrayList<>();
        List<?> items = sent instanceof byte[] || sent instanceof char[] ? null : items(sent);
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
        } else if (sent instanceof Map
                && !(element instanceof ObjectCodec || element instanceof MapCodec || element instanceof AnyCodec)) {
            throw ConversionException.expected("a list", sent);
        } else {
            add(values, sent, place.element(0, 0));
        }
        return finish.apply(values);
    }

    private boolean isIndexed(Map<?, ?> map) {
        return !map.isEmpty()
                && map.keySet().stream()
                        .allMatch(key -> INDEX.matcher(String.valueOf(key)).matches());
    }

    /** An element that fails leaves a stand-in, so that its neighbours keep their indexes. */
    private void add(List<@Nullable Object> values, @Nullable Object item, InputPath place) {
        Object value = place.bind(element, item);
        if (value == null && !place.hasFailed() && !(element instanceof AnyCodec || element instanceof OptionalCodec)) {
            place.fail("must not be empty");
        }
        values.add(value != null ? value : element.neutral());
    }

    @Override
    public Object write(Object value, boolean redact, int room) {
        int inside = ConversionException.enter(room);
        List<?> items = Objects.requireNonNull(items(value));
        if (items.isEmpty()) {
            return Collections.emptyList();
        }
        List<@Nullable Object> data = new ArrayList<>(items.size());
        try {
            for (Object item : items) {
                data.add(item == null ? null : element.write(item, redact, inside));
            }
        } catch (ConversionException unfit) {
            throw unfit.at(data.size());
        }
        return Collections.unmodifiableList(data);
    }

    @Override
    public void check(Object value, int room) {
        int inside = ConversionException.enter(room);
        int index = 0;
        try {
            for (Object item : Objects.requireNonNull(items(value))) {
                if (item != null) {
                    element.check(item, inside);
                }
                index++;
            }
        } catch (ConversionException unfit) {
            throw unfit.at(index);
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
                values.add(item == null ? OptionalCodec.ofNull(element) : element.read(item));
            }
        } catch (ConversionException unfit) {
            throw unfit.at(values.size());
        }
        return finish.apply(values);
    }

    @Override
    public Object absent() {
        return finish.apply(new ArrayList<>());
    }
}
