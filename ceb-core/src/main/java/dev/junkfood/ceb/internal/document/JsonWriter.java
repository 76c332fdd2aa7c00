package dev.junkfood.ceb.internal.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes documents as JSON. The canonical form is part of the stored format: docs/audit.md specifies it. */
public final class JsonWriter {
    private final StringBuilder out = new StringBuilder(512);
    private final boolean sorted;

    private JsonWriter(boolean sorted) {
        this.sorted = sorted;
    }

    /** Returns JSON with the fields in the document's own order. */
    public static String json(@Nullable Object value) {
        return new JsonWriter(false).write(value).out.toString();
    }

    /** Returns the bytes that are digested and signed. */
    public static byte[] canonical(Map<String, Object> document) {
        return new JsonWriter(true).write(document).out.toString().getBytes(UTF_8);
    }

    /** Returns a time in UTC with exactly three decimals. */
    public static String time(Instant time) {
        StringBuilder text = new StringBuilder(24);
        appendTime(text, time);
        return text.toString();
    }

    private JsonWriter write(@Nullable Object value) {
        if (value instanceof String text) {
            writeText(text);
        } else if (value instanceof Map<?, ?> map) {
            writeObject(map);
        } else if (value instanceof List<?> list) {
            writeArray(list);
        } else if (value instanceof Instant time) {
            appendTime(out.append('"'), time);
            out.append('"');
        } else if (value == null || value instanceof Long || value instanceof BigDecimal || value instanceof Boolean) {
            out.append(value);
        } else {
            throw new IllegalArgumentException("A document cannot hold a "
                    + value.getClass().getName() + ". Use text, Long, BigDecimal, Boolean, List or Map.");
        }
        return this;
    }

    private void writeObject(Map<?, ?> map) {
        String[] names = new String[map.size()];
        int count = 0;
        for (Object name : map.keySet()) {
            names[count++] = (String) name;
        }
        if (sorted) {
            Arrays.sort(names);
        }
        out.append('{');
        for (int i = 0; i < names.length; i++) {
            if (i > 0) {
                out.append(',');
            }
            writeText(names[i]);
            out.append(':');
            write(map.get(names[i]));
        }
        out.append('}');
    }

    private void writeArray(List<?> list) {
        out.append('[');
        String separator = "";
        for (Object item : list) {
            out.append(separator);
            write(item);
            separator = ",";
        }
        out.append(']');
    }

    private void writeText(String text) {
        out.append('"');
        int plainFrom = 0;
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < 0x20 || c == '"' || c == '\\') {
                out.append(text, plainFrom, i).append(escape(c));
                plainFrom = i + 1;
            }
        }
        out.append(plainFrom == 0 ? text : text.substring(plainFrom)).append('"');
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

    private static void appendTime(StringBuilder text, Instant time) {
        LocalDateTime utc = LocalDateTime.ofInstant(time, ZoneOffset.UTC);
        pad(text, utc.getYear(), 1000).append('-');
        pad(text, utc.getMonthValue(), 10).append('-');
        pad(text, utc.getDayOfMonth(), 10).append('T');
        pad(text, utc.getHour(), 10).append(':');
        pad(text, utc.getMinute(), 10).append(':');
        pad(text, utc.getSecond(), 10).append('.');
        pad(text, Math.floorMod(time.toEpochMilli(), 1000), 100).append('Z');
    }

    private static StringBuilder pad(StringBuilder text, int number, int firstPlace) {
        for (int place = firstPlace; place > 1 && number < place; place /= 10) {
            text.append('0');
        }
        return text.append(number);
    }
}
