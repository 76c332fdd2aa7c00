package dev.junkfood.ceb.internal.document;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Builds a document. A null value leaves its field out. */
public final class Fields {
    private Layout layout;
    private @Nullable Object[] slots;
    private boolean built;

    private Fields(Layout layout, @Nullable Object[] slots) {
        this.layout = layout;
        this.slots = slots;
    }

    /** Starts a command or an event. */
    public static Fields ofRecord(String id) {
        return start(Layout.RECORD, id);
    }

    /** Starts a pending row. */
    public static Fields ofRow(String id) {
        return start(Layout.ROW, id);
    }

    /** Starts any other document, whose fields stay in the order in which they are put. */
    public static Fields withId(Object id) {
        return start(new Layout("_id"), id);
    }

    private static Fields start(Layout layout, Object id) {
        @Nullable Object[] slots = new Object[layout.names.length];
        slots[0] = id;
        return new Fields(layout, slots);
    }

    public static Fields copyOf(Map<String, Object> document) {
        if (document instanceof FieldMap map) {
            return new Fields(map.layout, map.slots.clone());
        }
        return new Fields(
                new Layout(document.keySet().toArray(String[]::new)),
                document.values().stream().map(FieldMap::stored).toArray());
    }

    public Fields put(String name, @Nullable Object value) {
        int slot = layout.slot(name);
        if (slot < 0 && value == null) {
            return this;
        }
        if (slot < 0) {
            slot = slots.length;
            layout = layout.with(name);
        }
        if (built || slot == slots.length) {
            slots = Arrays.copyOf(slots, layout.names.length);
            built = false;
        }
        slots[slot] = value;
        return this;
    }

    /** Sets the {@code error} field. */
    public Fields putError(String code, String message) {
        return put("error", new FieldMap(Layout.ERROR, new Object[] {code, message}));
    }

    public Fields remove(String... names) {
        for (String name : names) {
            put(name, null);
        }
        return this;
    }

    /** Returns the document as it is now. Later changes do not reach it. */
    public Map<String, Object> build() {
        built = true;
        return new FieldMap(layout, slots);
    }

    /** Returns a value as a document, or null if it is anything else. */
    @SuppressWarnings("unchecked") // Every map inside a document has text keys.
    public static @Nullable Map<String, Object> asDocument(@Nullable Object value) {
        return value instanceof FieldMap || value instanceof Map<?, ?> ? (Map<String, Object>) value : null;
    }

    /** Estimates the stored size: text in UTF-8, and 16 bytes for each value. */
    public static long bytes(@Nullable Object value) {
        // Classes are tested before interfaces, which is several times as fast when the answer is no.
        long bytes = 16;
        if (value instanceof String text) {
            bytes += utf8Length(text);
        } else if (value instanceof FieldMap map) {
            for (int slot = 0; slot < map.slots.length; slot++) {
                Object field = map.slots[slot];
                bytes += field == null ? 0 : map.layout.nameBytes(slot) + bytes(FieldMap.shown(field));
            }
        } else if (value instanceof BigDecimal number) {
            bytes += number.precision();
        } else if (value instanceof Long || value instanceof Instant) {
            return bytes;
        } else if (value instanceof Map<?, ?> map) {
            for (Map.Entry<?, ?> field : map.entrySet()) {
                bytes += utf8Length((String) field.getKey()) + bytes(field.getValue());
            }
        } else if (value instanceof List<?> list) {
            for (Object item : list) {
                bytes += bytes(item);
            }
        }
        return bytes;
    }

    static long utf8Length(String text) {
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
