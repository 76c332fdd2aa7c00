package dev.junkfood.ceb.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.bson.BsonType;
import org.bson.RawBsonDocument;
import org.bson.types.Decimal128;
import org.jspecify.annotations.Nullable;

/**
 * Writes a document as BSON so that it comes back exactly. It writes the bytes itself: the driver's writer goes a
 * character at a time, which made it a third of the cost of a command.
 */
final class DocWriter {
    static final String DATA = "data";
    static final String LONG_DECIMAL = "%decimal";

    private static final int SHORT_TEXT = 24;

    private final BiConsumer<Object, @Nullable Object> eachField = this::field;
    private byte[] bytes = new byte[512];
    private int size;
    private boolean inData;

    /** The driver copies the result, and does not walk or convert it again. */
    RawBsonDocument raw(Map<String, Object> document) {
        return raw(() -> document.forEach(eachField));
    }

    /** Returns a document of what the action writes with {@link #field} and {@link #subdocument}. */
    RawBsonDocument raw(Runnable fields) {
        size = 0;
        enclose(fields);
        return new RawBsonDocument(Arrays.copyOf(bytes, size));
    }

    void subdocument(String name, Runnable fields) {
        put(BsonType.DOCUMENT.getValue(), 1);
        putText(name);
        enclose(fields);
    }

    private void enclose(Runnable fields) {
        int start = open();
        fields.run();
        close(start);
    }

    void field(Object key, @Nullable Object value) {
        String name = (String) key;
        boolean outer = inData;
        int typeAt = size;
        put(0, 1);
        putText(outer ? Keys.escape(name) : name);
        inData = outer || DATA.equals(name);
        BsonType type = writeValue(value);
        inData = outer;
        bytes[typeAt] = (byte) type.getValue();
    }

    private BsonType writeValue(@Nullable Object value) {
        if (value == null) {
            return BsonType.NULL;
        } else if (value instanceof String text) {
            int start = open();
            putText(text);
            putAt(start, size - start - 4, 4);
            return BsonType.STRING;
        } else if (value instanceof Long number) {
            put(number, 8);
            return BsonType.INT64;
        } else if (value instanceof Instant time) {
            put(time.toEpochMilli(), 8);
            return BsonType.DATE_TIME;
        } else if (value instanceof Boolean truth) {
            put(truth ? 1 : 0, 1);
            return BsonType.BOOLEAN;
        } else if (value instanceof BigDecimal number) {
            return writeDecimal(number);
        } else if (value instanceof Map<?, ?> document) {
            int start = open();
            document.forEach(eachField);
            close(start);
            return BsonType.DOCUMENT;
        }
        int start = open();
        int index = 0;
        for (Object item : (List<?>) value) {
            field(Integer.toString(index++), item);
        }
        close(start);
        return BsonType.ARRAY;
    }

    private BsonType writeDecimal(BigDecimal number) {
        if (number.precision() > 34 || number.scale() > 6176 || number.scale() < -6111) {
            // Not through field(), which would escape the key.
            enclose(() -> {
                put(BsonType.STRING.getValue(), 1);
                putText(LONG_DECIMAL);
                writeValue(number.toString());
            });
            return BsonType.DOCUMENT;
        }
        if (number.precision() < 19) {
            // A sign, a biased exponent and the digits, as Decimal128 lays them out after much more work.
            long digits = number.unscaledValue().longValue();
            put(Math.abs(digits), 8);
            put((digits & Long.MIN_VALUE) | (6176L - number.scale()) << 49, 8);
            return BsonType.DECIMAL128;
        }
        Decimal128 decimal = new Decimal128(number);
        put(decimal.getLow(), 8);
        put(decimal.getHigh(), 8);
        return BsonType.DECIMAL128;
    }

    /** Leaves room for a length, and returns where. */
    private int open() {
        put(0, 4);
        return size - 4;
    }

    private void close(int start) {
        put(0, 1);
        putAt(start, size - start, 4);
    }

    private void putText(String text) {
        if (text.length() <= SHORT_TEXT && putAscii(text)) {
            return;
        }
        byte[] utf8 = text.getBytes(UTF_8);
        reserve(utf8.length);
        System.arraycopy(utf8, 0, bytes, size, utf8.length);
        size += utf8.length;
        put(0, 1);
    }

    /** Returns false, having added nothing, if the text is not ASCII. */
    private boolean putAscii(String text) {
        reserve(text.length() + 1);
        int letters = 0;
        for (int i = 0; i < text.length(); i++) {
            letters |= text.charAt(i);
            bytes[size + i] = (byte) text.charAt(i);
        }
        if (letters >= 0x80) {
            return false;
        }
        size += text.length();
        bytes[size++] = 0;
        return true;
    }

    private void put(long value, int width) {
        reserve(width);
        putAt(size, value, width);
        size += width;
    }

    private void putAt(int at, long value, int width) {
        for (int i = 0; i < width; i++) {
            bytes[at + i] = (byte) (value >> (8 * i));
        }
    }

    private void reserve(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, size + more));
        }
    }
}
