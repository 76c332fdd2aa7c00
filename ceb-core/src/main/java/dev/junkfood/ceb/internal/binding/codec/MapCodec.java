package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.math.BigDecimal;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Maps. Keys are the user's data, so they keep their spelling; they are stored as text.
 *
 * @param empty makes an empty map of the declared type
 * @param sorted whether the declared type is a sorted map, whose order is part of its value
 */
public record MapCodec(Codec key, Codec element, Supplier<Map<Object, @Nullable Object>> empty, boolean sorted)
        implements Codec {
    private static final Pattern NUMBER = Pattern.compile("-?[0-9]+(\\.[0-9]+)?(E[+-][0-9]{1,9})?");

    /** Returns whether a codec stores text, a number or a truth value, which is what a key must be. */
    public static boolean isScalar(Codec codec) {
        if (codec instanceof ValueCodec value) {
            return !value.storedAsObject() && isScalar(value.stored());
        }
        return codec instanceof ScalarCodec;
    }

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        if (Text.isBlank(sent)) {
            return null;
        }
        if (!(sent instanceof Map<?, ?> entries)) {
            throw ConversionException.expected("an object of names and values", sent);
        }
        ConversionException.enter(place.room());
        Map<Object, @Nullable Object> values = absent();
        for (Map.Entry<?, ?> entry : entries.entrySet()) {
            Object name;
            try {
                name = entry.getKey() == null ? null : key.bind(entry.getKey(), place);
                text(name);
            } catch (ConversionException failure) {
                place.reject("[" + entry.getKey() + "]", "has a key that " + failure.reason());
                continue;
            }
            Object known = Objects.requireNonNull(name);
            if (place.child(known) != null) {
                place.reject(
                        "[" + entry.getKey() + "]", "is another spelling of a key that was already sent; send one");
                continue;
            }
            InputPath inner = place.element(known, entry.getKey());
            Object value = element.bindOrReport(entry.getValue(), inner);
            Object kept = value != null ? value : element.placeholder();
            if (value != null || (inner.hasFailed() && kept != null) || element instanceof AnyCodec) {
                put(values, known, kept);
            }
        }
        return values;
    }

    private String text(@Nullable Object name) {
        if (name == null) {
            throw new ConversionException("is missing");
        }
        Object stored = key.write(name, WriteMode.WITH_SECRETS, 0);
        if (stored == null) {
            throw new ConversionException("is missing");
        }
        String text = stored.toString();
        if (text.indexOf(0) >= 0) {
            throw new ConversionException("holds a NUL character");
        }
        return text;
    }

    @Override
    public Object write(Object value, WriteMode mode, int room) {
        int inside = ConversionException.enter(room);
        Map<?, ?> entries = (Map<?, ?>) value;
        if (entries.isEmpty()) {
            return Collections.emptyMap();
        }
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        for (Map.Entry<?, ?> entry : entries.entrySet()) {
            String name;
            try {
                name = text(
                        key instanceof TextCodec && entry.getKey() != null ? key.read(entry.getKey()) : entry.getKey());
            } catch (ConversionException failure) {
                throw new ConversionException("has a key that " + failure.reason(), failure.getCause());
            }
            try {
                data.put(name, entry.getValue() == null ? null : element.write(entry.getValue(), mode, inside));
            } catch (ConversionException failure) {
                throw failure.at(name);
            }
        }
        return Collections.unmodifiableMap(data);
    }

    @Override
    public Object read(Object stored) {
        if (!(stored instanceof Map<?, ?> entries)) {
            throw ConversionException.expected("an object", stored);
        }
        Map<Object, @Nullable Object> values = absent();
        for (Map.Entry<?, ?> entry : entries.entrySet()) {
            try {
                Object value = entry.getValue();
                put(
                        values,
                        readKey(String.valueOf(entry.getKey())),
                        value == null ? element.ofNull() : element.read(value));
            } catch (ConversionException failure) {
                throw failure.at(entry.getKey());
            }
        }
        return values;
    }

    private static void put(Map<Object, @Nullable Object> values, Object key, @Nullable Object value) {
        try {
            values.put(key, value);
        } catch (NullPointerException | ClassCastException refusal) {
            throw new ConversionException(
                    "has an entry that a " + values.getClass().getSimpleName() + " cannot hold");
        }
    }

    private Object readKey(String name) {
        Codec scalar = key;
        while (scalar instanceof ValueCodec value) {
            scalar = value.stored();
        }
        if (scalar instanceof NumberCodec && NUMBER.matcher(name).matches() && !name.equals("-0.0")) {
            return key.read(new BigDecimal(name));
        }
        boolean truth = scalar instanceof BooleanCodec && (name.equals("true") || name.equals("false"));
        return key.read(truth ? Boolean.valueOf(name) : name);
    }

    /** Entries are paired by their keys' stored text, since a key's class need not have an equals method. */
    @Override
    public void compare(Object sent, Object copy, WriteMode mode) {
        Map<?, ?> left = (Map<?, ?>) sent;
        Map<?, ?> right = (Map<?, ?>) copy;
        Map<String, Map.Entry<?, ?>> copies = new LinkedHashMap<>();
        for (Map.Entry<?, ?> entry : right.entrySet()) {
            copies.put(text(entry.getKey()), entry);
        }
        Iterator<String> order = copies.keySet().iterator();
        if (left.size() != copies.size()) {
            throw ConversionException.changed();
        }
        for (Map.Entry<?, ?> entry : left.entrySet()) {
            String name = text(entry.getKey());
            Map.Entry<?, ?> other = copies.get(name);
            if (other == null || (sorted && !name.equals(order.next()))) {
                throw ConversionException.changed();
            }
            try {
                key.compare(entry.getKey(), other.getKey(), mode);
                element.compareNullable(entry.getValue(), other.getValue(), mode);
            } catch (ConversionException failure) {
                throw failure.at(name);
            }
        }
    }

    @Override
    public Map<Object, @Nullable Object> absent() {
        return empty.get();
    }

    @Override
    public List<Codec> parts() {
        return List.of(key, element);
    }
}
