package dev.junkfood.ceb.internal.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.security.MessageDigest;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** Writes documents as JSON. The canonical form is part of the stored format: docs/audit.md specifies it. */
public final class JsonWriter {
    private static final int FEW_FIELDS = 24;
    private static final int FEED_AT = 8192;

    /** For each Latin-1 letter, whether it is one byte in UTF-8 and needs no escape. */
    private static final boolean[] PLAIN = new boolean[256];

    static {
        Arrays.fill(PLAIN, ' ', 128, true);
        PLAIN['"'] = false;
        PLAIN['\\'] = false;
    }

    private final boolean sorted;
    private byte[] bytes = new byte[512];
    private int size;
    private @Nullable MessageDigest sink;
    private @Nullable Instant lastTime;
    private byte[] lastTimeText = {};

    JsonWriter(boolean sorted) {
        this.sorted = sorted;
    }

    /** Returns JSON with the fields in the document's own order. */
    public static String json(@Nullable Object value) {
        JsonWriter writer = new JsonWriter(false);
        writer.write(value);
        return new String(writer.bytes, 0, writer.size, UTF_8);
    }

    /** Returns the bytes that are digested and signed. */
    public static byte[] canonical(Map<String, Object> document) {
        JsonWriter writer = new JsonWriter(true);
        writer.write(document);
        return Arrays.copyOf(writer.bytes, writer.size);
    }

    /** Returns a time in UTC with exactly three decimals. */
    public static String time(Instant time) {
        String quoted = json(time);
        return quoted.substring(1, quoted.length() - 1);
    }

    /** Feeds a document to a digest, using the same buffer as the last one. */
    void writeTo(MessageDigest digest, Map<String, Object> document) {
        sink = digest;
        size = 0;
        write(document);
        digest.update(bytes, 0, size);
    }

    private void write(@Nullable Object value) {
        if (value instanceof String text) {
            writeText(text);
        } else if (value instanceof FieldMap map && map.layout.sorted != null) {
            writeShared(map, map.layout.sorted);
        } else if (value instanceof Long number && number >= 0) {
            writeWhole(number);
        } else if (value == null || value instanceof Long || value instanceof BigDecimal || value instanceof Boolean) {
            putAscii(String.valueOf(value));
        } else if (value instanceof Instant time) {
            writeTime(time);
        } else if (value instanceof Map<?, ?> map) {
            writeObject(map);
        } else if (value instanceof List<?> list) {
            writeArray(list);
        } else {
            throw new IllegalArgumentException("A document cannot hold a "
                    + value.getClass().getName() + ". Use text, Long, BigDecimal, Boolean, List or Map.");
        }
    }

    private void writeShared(FieldMap map, int[] order) {
        char before = '{';
        for (int i = 0; i < order.length; i++) {
            int slot = sorted ? order[i] : i;
            Object value = map.slots[slot];
            if (value != null) {
                put(before);
                put(map.layout.json[slot]);
                write(FieldMap.shown(value));
                before = ',';
            }
        }
        if (before == '{') {
            put('{');
        }
        put('}');
    }

    private void writeObject(Map<?, ?> map) {
        Members members = new Members(map.size(), sorted && map.size() <= FEW_FIELDS);
        (sorted && map.size() > FEW_FIELDS ? new TreeMap<>(map) : map).forEach(members);
        put('{');
        for (int i = 0; i < members.count; i++) {
            if (i > 0) {
                put(',');
            }
            writeText(members.names[i]);
            put(':');
            write(members.values[i]);
        }
        put('}');
    }

    private void writeArray(List<?> list) {
        put('[');
        int index = 0;
        if (list instanceof DigestList entries) {
            for (; index < entries.size(); index++) {
                beforeItem(index);
                writeEntry(entries, index);
            }
        } else {
            for (Object item : list) {
                beforeItem(index++);
                write(item);
            }
        }
        put(']');
    }

    private void beforeItem(int index) {
        if (index > 0) {
            put(',');
        }
        if (sink != null && size >= FEED_AT) {
            sink.update(bytes, 0, size);
            size = 0;
        }
    }

    private void writeEntry(DigestList entries, int index) {
        put('"');
        reserve(2 * Digests.BYTES);
        entries.putHex(index, bytes, size);
        size += 2 * Digests.BYTES;
        put(' ');
        putText(entries.id(index));
        put('"');
    }

    private void writeText(String text) {
        put('"');
        putText(text);
        put('"');
    }

    private void putText(String text) {
        reserve(text.length());
        byte[] target = bytes;
        int at = size;
        for (int i = 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (letter >= PLAIN.length || !PLAIN[letter]) {
                putEscaped(text.getBytes(UTF_8));
                return;
            }
            target[at + i] = (byte) letter;
        }
        size += text.length();
    }

    private void writeWhole(long number) {
        int width = 1;
        for (long rest = number; rest >= 10; rest /= 10) {
            width++;
        }
        putDigits(number, width);
    }

    private void putEscaped(byte[] utf8) {
        int plainFrom = 0;
        for (int i = 0; i < utf8.length; i++) {
            byte b = utf8[i];
            if ((b & 0xE0) == 0 || b == '"' || b == '\\') {
                put(utf8, plainFrom, i);
                putAscii(escape((char) b));
                plainFrom = i + 1;
            }
        }
        put(utf8, plainFrom, utf8.length);
    }

    private static String escape(char c) {
        return switch (c) {
            case '"' -> "\\\"";
            case '\\' -> "\\\\";
            case '\b' -> "\\b";
            case '\f' -> "\\f";
            case '\n' -> "\\n";
            case '\r' -> "\\r";
            case '\t' -> "\\t";
            default -> "\\u" + HexFormat.of().toHexDigits(c);
        };
    }

    /** The records of a page have few times between them. */
    private void writeTime(Instant time) {
        if (time.equals(lastTime)) {
            put(lastTimeText);
            return;
        }
        int start = size;
        putTime(time);
        lastTime = time;
        lastTimeText = Arrays.copyOfRange(bytes, start, size);
    }

    private void putTime(Instant time) {
        LocalDateTime utc = LocalDateTime.ofEpochSecond(time.getEpochSecond(), 0, ZoneOffset.UTC);
        put('"');
        // Only an altered record has such a year, and its text must differ from every honest one's.
        if (utc.getYear() < 0 || utc.getYear() > 9999) {
            putAscii(utc.getYear() + "/");
        }
        putDigits(Math.abs(utc.getYear()), 4, '-');
        putDigits(utc.getMonthValue(), 2, '-');
        putDigits(utc.getDayOfMonth(), 2, 'T');
        putDigits(utc.getHour(), 2, ':');
        putDigits(utc.getMinute(), 2, ':');
        putDigits(utc.getSecond(), 2, '.');
        putDigits(Math.floorMod(time.toEpochMilli(), 1000), 3, 'Z');
        put('"');
    }

    private void putDigits(int number, int width, char after) {
        putDigits(number, width);
        put(after);
    }

    private void putDigits(long number, int width) {
        reserve(width);
        long rest = number;
        for (int i = width - 1; i >= 0; i--, rest /= 10) {
            bytes[size + i] = (byte) ('0' + rest % 10);
        }
        size += width;
    }

    private void putAscii(String text) {
        put(text.getBytes(UTF_8));
    }

    private void put(byte[] source) {
        put(source, 0, source.length);
    }

    private void put(byte[] source, int from, int to) {
        reserve(to - from);
        System.arraycopy(source, from, bytes, size, to - from);
        size += to - from;
    }

    private void put(char ascii) {
        reserve(1);
        bytes[size++] = (byte) ascii;
    }

    private void reserve(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
        }
    }

    /** An object's members, sorted as they come in if there are few. */
    private static final class Members implements BiConsumer<Object, @Nullable Object> {
        final String[] names;
        final @Nullable Object[] values;
        private final boolean sort;
        int count;

        Members(int size, boolean sort) {
            this.names = new String[size];
            this.values = new Object[size];
            this.sort = sort;
        }

        @Override
        public void accept(Object key, @Nullable Object value) {
            String name = (String) key;
            int at = count++;
            for (; sort && at > 0 && names[at - 1].compareTo(name) > 0; at--) {
                names[at] = names[at - 1];
                values[at] = values[at - 1];
            }
            names[at] = name;
            values[at] = value;
        }
    }
}
