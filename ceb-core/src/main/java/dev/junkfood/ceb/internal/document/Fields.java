package dev.junkfood.ceb.internal.document;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Builds a document. A null value leaves its field out. */
public final class Fields {
    private static final int SPARE = 8;

    private Object[] slots;
    private int used;
    private boolean built;

    private Fields(Object[] slots, int used) {
        this.slots = slots;
        this.used = used;
    }

    public static Fields withId(Object id) {
        return new Fields(new Object[2 * SPARE], 0).put("_id", id);
    }

    public static Fields copyOf(Map<String, Object> document) {
        if (document instanceof FieldMap map) {
            return new Fields(Arrays.copyOf(map.slots, map.used + SPARE), map.used);
        }
        Fields copy = new Fields(new Object[2 * document.size() + SPARE], 0);
        document.forEach(copy::append);
        return copy;
    }

    public Fields put(String name, @Nullable Object value) {
        int slot = FieldMap.find(slots, used, name);
        if (built) {
            slots = slots.clone();
            built = false;
        }
        if (slot < 0 && value != null) {
            append(name, value);
        } else if (value != null) {
            slots[slot + 1] = value;
        } else if (slot >= 0) {
            used -= 2;
            System.arraycopy(slots, slot + 2, slots, slot, used - slot);
        }
        return this;
    }

    /** Sets the {@code error} field. */
    public Fields putError(String code, String message) {
        return put("error", new FieldMap(new Object[] {"code", code, "message", message}, 4));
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
        return new FieldMap(slots, used);
    }

    private void append(String name, Object value) {
        if (used == slots.length) {
            slots = Arrays.copyOf(slots, used + SPARE);
        }
        slots[used++] = name;
        slots[used++] = value;
    }

    /** Returns a value as a document, or null if it is anything else. */
    @SuppressWarnings("unchecked") // Every map inside a document has text keys.
    public static @Nullable Map<String, Object> asDocument(@Nullable Object value) {
        return value instanceof FieldMap || value instanceof Map<?, ?> ? (Map<String, Object>) value : null;
    }

    /** Estimates the stored size: text in UTF-8, and 16 bytes for each value. */
    public static long bytes(@Nullable Object value) {
        Size size = new Size();
        size.accept("", value);
        return size.bytes;
    }

    private static final class Size implements BiConsumer<Object, @Nullable Object> {
        long bytes;

        // Classes are tested before interfaces, which is several times as fast when the answer is no.
        @Override
        public void accept(Object name, @Nullable Object value) {
            bytes += 16 + utf8Length((String) name);
            if (value instanceof String text) {
                bytes += utf8Length(text);
            } else if (value instanceof BigDecimal number) {
                bytes += number.precision();
            } else if (value instanceof Long || value instanceof Instant) {
                return;
            } else if (value instanceof Map<?, ?> map) {
                map.forEach(this);
            } else if (value instanceof List<?> list) {
                list.forEach(item -> accept("", item));
            }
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
}
