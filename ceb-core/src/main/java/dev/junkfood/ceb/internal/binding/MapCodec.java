package dev.junkfood.ceb.internal.binding;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Maps. Keys are the user's data, so they keep their spelling; they are stored as text. */
record MapCodec(Codec key, Codec element, boolean sorted) implements Codec {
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
            } catch (ConversionException unfit) {
                place.reject("[" + entry.getKey() + "]", "has a key that " + unfit.reason());
                continue;
            }
            Object known = Objects.requireNonNull(name);
            if (place.child(known) != null) {
                place.reject(
                        "[" + entry.getKey() + "]", "is another spelling of a key that was already sent; send one");
                continue;
            }
            InputPath inner = place.element(known, entry.getKey());
            Object value = inner.bind(element, entry.getValue());
            if (value != null || inner.hasFailed() || element instanceof AnyCodec) {
                values.put(known, value != null ? value : element.neutral());
            }
        }
        return values;
    }

    private String text(@Nullable Object name) {
        if (name == null) {
            throw new ConversionException("is missing");
        }
        String text = String.valueOf(key.write(name, false, 0));
        if (text.indexOf(0) >= 0) {
            throw new ConversionException("holds a NUL character");
        }
        return text;
    }

    @Override
    public Object write(Object value, boolean redact, int room) {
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
            } catch (ConversionException unfit) {
                throw new ConversionException("has a key that " + unfit.reason(), unfit.getCause());
            }
            try {
                data.put(name, entry.getValue() == null ? null : element.write(entry.getValue(), redact, inside));
            } catch (ConversionException unfit) {
                throw unfit.at(name);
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
                values.put(
                        readKey(String.valueOf(entry.getKey())),
                        value == null ? OptionalCodec.ofNull(element) : element.read(value));
            } catch (ConversionException unfit) {
                throw unfit.at(entry.getKey());
            }
        }
        return values;
    }

    private Object readKey(String name) {
        if (key instanceof NumberCodec && name.matches("-?[0-9]+")) {
            return key.read(new BigDecimal(name));
        }
        return key.read(name);
    }

    @Override
    public Map<Object, @Nullable Object> absent() {
        return sorted ? new TreeMap<>() : new LinkedHashMap<>();
    }
}
