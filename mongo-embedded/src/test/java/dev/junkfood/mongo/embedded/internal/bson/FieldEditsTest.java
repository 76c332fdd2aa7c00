package dev.junkfood.mongo.embedded.internal.bson;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.mongo.embedded.internal.query.FallbackOperators;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bson.BsonDocument;
import org.bson.BsonInt32;
import org.bson.BsonString;
import org.bson.BsonValue;
import org.bson.RawBsonDocument;
import org.bson.codecs.BsonDocumentCodec;
import org.junit.jupiter.api.Test;

class FieldEditsTest {
    private static final List<String> NAMES = List.of("a", "b", "ab", "a_rather_long_name", "é");

    private final Random random = new Random(5);

    @Test
    void whatItAppliesToTheBytesIsWhatTheLibraryMakesOfTheDecodedDocument() {
        int applied = 0;
        for (int round = 0; round < 4_000; round++) {
            Bson document = bson(document(2).append("_id", new BsonInt32(1)));
            BsonDocument sets = paths();
            BsonDocument unsets = paths();
            FieldEdits edits = new FieldEdits();
            edits.sets.addAll(bson(sets).fields());
            edits.unsets.addAll(bson(unsets).fields());

            Bson edited = edits.applyTo(document, new BsonWriter(0));

            if (edited != null) {
                Bson update = bson(new BsonDocument("$set", sets).append("$unset", unsets));
                assertThat(json(edited))
                        .as("%s on %s", json(update), json(document))
                        .isEqualTo(json(FallbackOperators.update(document, update, Bson.EMPTY, Bson.EMPTY)));
                applied++;
            }
        }
        assertThat(applied).isBetween(1_000, 3_500);
    }

    private BsonDocument paths() {
        BsonDocument paths = new BsonDocument();
        for (int i = random.nextInt(3); i > 0; i--) {
            paths.put(
                    Stream.generate(this::name).limit(1 + random.nextInt(5) / 2).collect(Collectors.joining(".")),
                    value(1));
        }
        return paths;
    }

    private BsonDocument document(int depth) {
        BsonDocument document = new BsonDocument();
        IntStream.range(0, random.nextInt(9)).forEach(i -> document.put(name(), value(depth)));
        return document;
    }

    private BsonValue value(int depth) {
        return depth > 0 && random.nextInt(4) > 0
                ? document(depth - 1)
                : new BsonString("x".repeat(random.nextInt(12)));
    }

    private String name() {
        return NAMES.get(random.nextInt(NAMES.size()));
    }

    private static Bson bson(BsonDocument document) {
        ByteBuffer bytes = new RawBsonDocument(document, new BsonDocumentCodec())
                .getByteBuffer()
                .asNIO();
        byte[] copy = new byte[bytes.remaining()];
        bytes.get(copy);
        return Bson.document(copy, 0);
    }

    private static String json(Bson document) {
        return new RawBsonDocument(document.alone()).toJson();
    }
}
