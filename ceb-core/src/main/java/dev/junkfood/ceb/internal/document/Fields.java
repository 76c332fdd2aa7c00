package dev.junkfood.ceb.internal.document;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a document. A null value leaves its field out. */
public final class Fields {
    private final Map<String, Object> fields;

    private Fields(Map<String, Object> fields) {
        this.fields = fields;
    }

    public static Fields withId(Object id) {
        return new Fields(new LinkedHashMap<>()).put("_id", id);
    }

    public static Fields copyOf(Map<String, Object> document) {
        return new Fields(new LinkedHashMap<>(document));
    }

    public Fields put(String name, @Nullable Object value) {
        if (value == null) {
            fields.remove(name);
        } else {
            fields.put(name, value);
        }
        return this;
    }

    public Fields remove(String... names) {
        for (String name : names) {
            fields.remove(name);
        }
        return this;
    }

    public Map<String, Object> build() {
        return Collections.unmodifiableMap(fields);
    }

    /** Returns a value as a document, or null if it is anything else. */
    @SuppressWarnings("unchecked") // Every map inside a document has text keys.
    public static @Nullable Map<String, Object> asDocument(@Nullable Object value) {
        return value instanceof Map<?, ?> ? (Map<String, Object>) value : null;
    }

    /** Estimates the stored size: text in UTF-8, and 16 bytes for each value. */
    public static long bytes(@Nullable Object value) {
        long bytes = 16;
        if (value instanceof String text) {
            bytes += utf8Length(text);
        } else if (value instanceof Map<?, ?> map) {
            for (Map.Entry<?, ?> field : map.entrySet()) {
                bytes += utf8Length((String) field.getKey()) + bytes(field.getValue());
            }
        } else if (value instanceof List<?> list) {
            for (Object item : list) {
                bytes += bytes(item);
            }
        } else if (value instanceof BigDecimal number) {
            bytes += number.precision();
        }
        return bytes;
    }

    private static long utf8Length(String text) {
        long length = text.length();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c >= 0x80) {
                length += c < 0x800 || Character.isSurrogate(c) ? 1 : 2;
            }
        }
        return length;
    }
}
