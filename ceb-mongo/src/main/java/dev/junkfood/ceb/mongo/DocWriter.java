package dev.junkfood.ceb.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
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

    private byte[] bytes = new byte[512];
    private int size;

    private DocWriter() {}

    /** The driver copies the result, and does not walk or convert it again. */
    static RawBsonDocument raw(Map<String, Object> document) {
        DocWriter writer = new DocWriter();
        writer.writeDocument(document, false);
        return new RawBsonDocument(writer.bytes, 0, writer.size);
    }

    private void writeDocument(Map<?, ?> document, boolean inData) {
        int start = open();
        document.forEach((key, value) ->
                writeField(inData ? Keys.escape((String) key) : (String) key, value, inData || DATA.equals(key)));
        close(start);
    }

    private void writeField(String name, @Nullable Object value, boolean inData) {
        int typeAt = size;
        put(0, 1);
        putText(name);
        BsonType type = writeValue(value, inData);
        bytes[typeAt] = (byte) type.getValue();
    }

    private BsonType writeValue(@Nullable Object value, boolean inData) {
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
            writeDocument(document, inData);
            return BsonType.DOCUMENT;
        }
        int start = open();
        int index = 0;
        for (Object item : (List<?>) value) {
            writeField(Integer.toString(index++), item, inData);
        }
        close(start);
        return BsonType.ARRAY;
    }

    private BsonType writeDecimal(BigDecimal number) {
        if (number.precision() > 34 || number.scale() > 6176 || number.scale() < -6111) {
            writeDocument(Map.of(LONG_DECIMAL, number.toString()), false);
            return BsonType.DOCUMENT;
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
        byte[] utf8 = text.getBytes(UTF_8);
        reserve(utf8.length + 1);
        System.arraycopy(utf8, 0, bytes, size, utf8.length);
        size += utf8.length + 1;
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
