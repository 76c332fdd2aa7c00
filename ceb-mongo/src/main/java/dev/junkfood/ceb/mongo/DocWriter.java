package dev.junkfood.ceb.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.bson.BsonBinaryWriter;
import org.bson.RawBsonDocument;
import org.bson.io.BasicOutputBuffer;
import org.bson.types.Decimal128;
import org.jspecify.annotations.Nullable;

/** Writes a document as BSON so that it comes back exactly. docs/storage.md gives what is escaped. */
final class DocWriter {
    static final String DATA = "data";
    static final String LONG_DECIMAL = "%decimal";

    private final BasicOutputBuffer bytes = new BasicOutputBuffer();
    private final BsonBinaryWriter out = new BsonBinaryWriter(bytes);

    RawBsonDocument raw(Map<String, Object> document) {
        return raw(() -> document.forEach(this::field));
    }

    /** Returns a document of what the action writes with {@link #field} and {@link #subdocument}. */
    RawBsonDocument raw(Runnable fields) {
        bytes.truncateToPosition(0);
        enclose(fields);
        return new RawBsonDocument(bytes.toByteArray());
    }

    void subdocument(String name, Runnable fields) {
        out.writeName(name);
        enclose(fields);
    }

    void field(String name, @Nullable Object value) {
        field(name, value, false);
    }

    private void field(String name, @Nullable Object value, boolean inData) {
        out.writeName(inData ? Keys.escape(name) : name);
        write(value, inData || DATA.equals(name));
    }

    private void enclose(Runnable fields) {
        out.writeStartDocument();
        fields.run();
        out.writeEndDocument();
    }

    private void write(@Nullable Object value, boolean inData) {
        if (value == null) {
            out.writeNull();
        } else if (value instanceof String text) {
            // The driver would write an unpaired surrogate as bytes that are not UTF-8; the digest has "?" for it.
            out.writeString(new String(text.getBytes(UTF_8), UTF_8));
        } else if (value instanceof Long number) {
            out.writeInt64(number);
        } else if (value instanceof Instant time) {
            out.writeDateTime(time.toEpochMilli());
        } else if (value instanceof Boolean truth) {
            out.writeBoolean(truth);
        } else if (value instanceof BigDecimal number) {
            writeDecimal(number);
        } else if (value instanceof Map<?, ?> document) {
            enclose(() -> document.forEach((name, field) -> field((String) name, field, inData)));
        } else {
            out.writeStartArray();
            ((List<?>) value).forEach(item -> write(item, inData));
            out.writeEndArray();
        }
    }

    private void writeDecimal(BigDecimal number) {
        if (number.precision() > 34 || number.scale() > 6176 || number.scale() < -6111) {
            enclose(() -> out.writeString(LONG_DECIMAL, number.toString()));
        } else {
            out.writeDecimal128(new Decimal128(number));
        }
    }
}
