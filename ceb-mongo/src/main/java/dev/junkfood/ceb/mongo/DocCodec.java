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
import org.bson.BsonReader;
import org.bson.BsonType;
import org.bson.BsonWriter;
import org.bson.codecs.BsonValueCodec;
import org.bson.codecs.Codec;
import org.bson.codecs.DecoderContext;
import org.bson.codecs.EncoderContext;
import org.bson.codecs.RawBsonDocumentCodec;
import org.bson.types.Decimal128;
import org.jspecify.annotations.Nullable;

/**
 * Reads back what {@link DocWriter} wrote, and any other BSON too: a value that the bus never writes becomes
 * {@code {"%bson": text}}, which fails verification like any other change. docs/storage.md gives the rules.
 */
final class DocCodec implements Codec<Doc> {
    private static final String FOREIGN = "%bson";
    private static final Set<String> TIMES = Set.of("created_at", "run_at", "finished_at");
    private static final RawBsonDocumentCodec RAW = new RawBsonDocumentCodec();
    private static final BsonValueCodec ANY = new BsonValueCodec();

    @Override
    public Class<Doc> getEncoderClass() {
        return Doc.class;
    }

    @Override
    public void encode(BsonWriter writer, Doc doc, EncoderContext context) {
        RAW.encode(writer, new DocWriter().raw(doc.fields()), context);
    }

    @Override
    public Doc decode(BsonReader reader, DecoderContext context) {
        return new Doc(readDocument(reader, false));
    }

    private static Map<String, Object> readDocument(BsonReader reader, boolean inData) {
        Map<String, Object> document = new LinkedHashMap<>();
        reader.readStartDocument();
        while (reader.readBsonType() != BsonType.END_OF_DOCUMENT) {
            String name = reader.readName();
            boolean timeAsText = !inData && reader.getCurrentBsonType() == BsonType.STRING && TIMES.contains(name);
            Object value = timeAsText ? foreign(reader) : read(reader, inData || DocWriter.DATA.equals(name));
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
        if (document.size() == 1 && document.get(Keys.RAW + DocWriter.LONG_DECIMAL) instanceof String digits) {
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
