package dev.junkfood.ceb.mongo;

import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.bson.BsonDocument;
import org.bson.BsonBinaryWriter;
import org.bson.RawBsonDocument;
import org.bson.io.BasicOutputBuffer;
import org.bson.BsonReader;
import org.bson.BsonType;
import org.bson.BsonWriter;
import org.bson.codecs.BsonValueCodec;
import org.bson.codecs.Codec;
import org.bson.codecs.DecoderContext;
import org.bson.codecs.EncoderContext;
import org.bson.types.Decimal128;
import org.jspecify.annotations.Nullable;

/**
 * Writes documents as BSON so that they come back exactly. It reads any BSON: a value that the bus never writes becomes
 * {@code {"%bson": text}}, which fails verification like any other change. docs/storage.md gives the rules.
 */
final class DocCodec implements Codec<Doc> {
    private static final String DATA = "data";
    private static final String LONG_DECIMAL = "%decimal";
    private static final String FOREIGN = "%bson";
    private static final Set<String> TIMES = Set.of("created_at", "run_at", "finished_at");
    private static final BsonValueCodec ANY = new BsonValueCodec();

    /** Encodes a document once. The driver then copies its bytes, and does not walk or convert it again. */
    static RawBsonDocument raw(Map<String, Object> document) {
        BasicOutputBuffer bytes = new BasicOutputBuffer(512);
        writeDocument(new BsonBinaryWriter(bytes), document, false);
        return new RawBsonDocument(bytes.getInternalBuffer(), 0, bytes.getPosition());
    }

    @Override
    public Class<Doc> getEncoderClass() {
        return Doc.class;
    }

    @Override
    public void encode(BsonWriter writer, Doc doc, EncoderContext context) {
        writeDocument(writer, doc.fields(), false);
    }

    @Override
    public Doc decode(BsonReader reader, DecoderContext context) {
        return new Doc(readDocument(reader, false));
    }

    private static void writeDocument(BsonWriter writer, Map<?, ?> document, boolean inData) {
        writer.writeStartDocument();
        document.forEach((key, value) -> {
            writer.writeName(inData ? Keys.escape((String) key) : (String) key);
            write(writer, value, inData || DATA.equals(key));
        });
        writer.writeEndDocument();
    }

    private static void write(BsonWriter writer, @Nullable Object value, boolean inData) {
        if (value == null) {
            writer.writeNull();
        } else if (value instanceof String text) {
            writer.writeString(text);
        } else if (value instanceof Long number) {
            writer.writeInt64(number);
        } else if (value instanceof Map<?, ?> document) {
            writeDocument(writer, document, inData);
        } else if (value instanceof Instant time) {
            writer.writeDateTime(time.toEpochMilli());
        } else if (value instanceof Boolean truth) {
            writer.writeBoolean(truth);
        } else if (value instanceof BigDecimal number) {
            writeDecimal(writer, number);
        } else {
            writer.writeStartArray();
            ((List<?>) value).forEach(item -> write(writer, item, inData));
            writer.writeEndArray();
        }
    }

    private static void writeDecimal(BsonWriter writer, BigDecimal number) {
        if (number.precision() <= 34 && number.scale() <= 6176 && number.scale() >= -6111) {
            writer.writeDecimal128(new Decimal128(number));
        } else {
            writer.writeStartDocument();
            writer.writeString(LONG_DECIMAL, number.toString());
            writer.writeEndDocument();
        }
    }

    private static Map<String, Object> readDocument(BsonReader reader, boolean inData) {
        Map<String, Object> document = new LinkedHashMap<>();
        reader.readStartDocument();
        while (reader.readBsonType() != BsonType.END_OF_DOCUMENT) {
            String name = reader.readName();
            boolean timeAsText = !inData && reader.getCurrentBsonType() == BsonType.STRING && TIMES.contains(name);
            Object value = timeAsText ? foreign(reader) : read(reader, inData || DATA.equals(name));
            String key = inData ? Keys.unescape(name) : name;
            int size = document.size();
            document.put(key, value);
            if (document.size() == size) {
                // BSON can hold a key twice, and a query may match the copy that a map would hide.
                document.put(FOREIGN, "a second " + key);
            }
        }
        reader.readEndDocument();
        return Collections.unmodifiableMap(document);
    }

    private static @Nullable Object read(BsonReader reader, boolean inData) {
        return switch (reader.getCurrentBsonType()) {
            case STRING -> reader.readString();
            case INT64 -> reader.readInt64();
            case INT32 -> (long) reader.readInt32();
            case BOOLEAN -> reader.readBoolean();
            case DOCUMENT -> readObject(reader, inData);
            case ARRAY -> readArray(reader, inData);
            case DATE_TIME -> inData ? foreign(reader) : Instant.ofEpochMilli(reader.readDateTime());
            case TIMESTAMP ->
                inData ? foreign(reader) : (Object) reader.readTimestamp().getValue();
            case DECIMAL128 -> decimal(reader.readDecimal128());
            case DOUBLE -> whole(reader.readDouble());
            case NULL -> {
                reader.readNull();
                yield null;
            }
            default -> foreign(reader);
        };
    }

    private static Object readObject(BsonReader reader, boolean inData) {
        Map<String, Object> document = readDocument(reader, inData);
        if (document.size() == 1 && document.get(Keys.RAW + LONG_DECIMAL) instanceof String digits) {
            try {
                return new BigDecimal(digits);
            } catch (NumberFormatException e) {
                return Map.of(FOREIGN, digits);
            }
        }
        return document;
    }

    private static List<Object> readArray(BsonReader reader, boolean inData) {
        List<Object> items = new ArrayList<>();
        reader.readStartArray();
        while (reader.readBsonType() != BsonType.END_OF_DOCUMENT) {
            items.add(read(reader, inData));
        }
        reader.readEndArray();
        return Collections.unmodifiableList(items);
    }

    private static Object decimal(Decimal128 number) {
        try {
            return number.bigDecimalValue();
        } catch (ArithmeticException notFinite) {
            return Map.of(FOREIGN, number.toString());
        }
    }

    /** Tools that pass through JavaScript write a whole number back as a double of the same value. */
    private static Object whole(double number) {
        return number == Math.rint(number) && Math.abs(number) < 0x1p53
                ? (Object) (long) number
                : Map.of(FOREIGN, Double.toString(number));
    }

    private static Object foreign(BsonReader reader) {
        return Map.of(
                FOREIGN,
                new BsonDocument(
                                "value",
                                ANY.decode(reader, DecoderContext.builder().build()))
                        .toJson());
    }
}
