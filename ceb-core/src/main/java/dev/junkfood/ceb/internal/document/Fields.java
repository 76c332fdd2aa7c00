package dev.junkfood.ceb.internal.document;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds a document, whose fields stay in the order in which they were first put. A null value leaves its field out. */
public final class Fields {
    private final Map<String, Object> fields;

    private Fields(Map<String, Object> start) {
        this.fields = new LinkedHashMap<>(start);
    }

    public static Fields withId(Object id) {
        return new Fields(Map.of("_id", id));
    }

    public static Fields copyOf(Map<String, Object> document) {
        return new Fields(document);
    }

    public Fields put(String name, @Nullable Object value) {
        if (value == null) {
            fields.remove(name);
        } else {
            fields.put(name, value);
        }
        return this;
    }

    /** Sets the {@code error} field. */
    public Fields putError(String code, String message) {
        return put("error", copyOf(Map.of("code", code)).put("message", message).build());
    }

    public Fields remove(String... names) {
        Arrays.stream(names).forEach(fields::remove);
        return this;
    }

    /** Returns the document as it is now. Later changes do not reach it. */
    public Map<String, Object> build() {
        return Collections.unmodifiableMap(new LinkedHashMap<>(fields));
    }

    /** Returns how a field holds some texts: as nothing, as the one, or as a list. */
    public static @Nullable Object oneOrList(List<String> texts) {
        return texts.isEmpty() ? null : texts.size() == 1 ? texts.get(0) : texts;
    }

    /** Returns a value as a document, or null if it is anything else. */
    @SuppressWarnings("unchecked") // Every map inside a document has text keys.
    public static @Nullable Map<String, Object> asDocument(@Nullable Object value) {
        return value instanceof Map<?, ?> ? (Map<String, Object>) value : null;
    }

    /** Returns a copy that may be changed at any depth. */
    public static Map<String, Object> deepCopy(Map<String, Object> document) {
        Map<String, Object> copy = new LinkedHashMap<>();
        document.forEach((key, value) -> copy.put(key, copyOfValue(value)));
        return copy;
    }

    private static @Nullable Object copyOfValue(@Nullable Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(Fields::copyOfValue).collect(Collectors.toCollection(ArrayList::new));
        }
        Map<String, Object> document = asDocument(value);
        return document == null ? value : deepCopy(document);
    }

    /** Returns at least the stored size: text in UTF-8, keys as they are escaped, and 16 bytes for each value. */
    public static long bytes(@Nullable Object value) {
        long bytes = 16;
        if (value instanceof String text) {
            bytes += utf8Length(text);
        } else if (value instanceof BigDecimal number) {
            bytes += decimalBytes(number);
        } else if (value instanceof Map<?, ?> map) {
            for (Map.Entry<?, ?> field : map.entrySet()) {
                bytes += keyBytes((String) field.getKey()) + bytes(field.getValue());
            }
        } else if (value instanceof List<?> list) {
            for (Object item : list) {
                bytes += bytes(item);
            }
        }
        return bytes;
    }

    /** A Decimal128 takes 8 bytes more than a whole number. One that does not fit is stored as text in a subdocument. */
    private static long decimalBytes(BigDecimal number) {
        boolean fits = number.precision() <= 34 && Math.abs((long) number.scale()) <= 6111;
        return fits ? Math.max(8, number.precision()) : number.precision() + 32L;
    }

    /** Each character that docs/storage.md says is percent-encoded takes two bytes more. */
    private static long keyBytes(String key) {
        long length = utf8Length(key);
        for (int i = 0; i < key.length(); i++) {
            char c = key.charAt(i);
            if (c == '%' || c == '.' || c == 0 || (c == '$' && i == 0)) {
                length += 2;
            }
        }
        return length;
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
