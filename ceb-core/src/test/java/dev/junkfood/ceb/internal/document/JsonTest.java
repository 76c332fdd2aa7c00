package dev.junkfood.ceb.internal.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTest {
    @Test
    void theCanonicalFormSortsKeysAndKeepsNumbersAsTheyAre() {
        Map<String, Object> document = new LinkedHashMap<>();
        document.put("b", Arrays.asList(1L, new BigDecimal("12.50"), new BigDecimal("1E+3"), true, null));
        document.put("\uFB33", "\"\\/\b\f\n\r\t\u001f\u007fé");
        document.put("😀", Map.of());
        document.put("B", Instant.parse("0987-01-02T03:04:05Z"));

        assertThat(new String(JsonWriter.canonical(document), UTF_8))
                .isEqualTo("{\"B\":\"0987-01-02T03:04:05.000Z\",\"b\":[1,12.50,1E+3,true,null],\"😀\":{},"
                        + "\"\uFB33\":\"\\\"\\\\/\\b\\f\\n\\r\\t\\u001f\u007fé\"}");
    }

    @Test
    void anyDocumentHasTheSameDigestAfterATripThroughJson() {
        Random random = new Random(11);

        for (int i = 0; i < 3_000; i++) {
            Map<String, Object> document = document(random, 3);
            assertThat(JsonReader.document(JsonWriter.json(document)).map(Digests::of))
                    .contains(Digests.of(document));
        }
    }

    @Test
    void aLetterIsEscapedAlikeAtEveryPlaceInLongText() {
        for (char letter = 0; letter < 0x200; letter++) {
            String alone = JsonWriter.json(String.valueOf(letter));
            for (int before = 0; before <= 18; before++) {
                String head = "x".repeat(before);
                String tail = "y".repeat(18 - before);

                assertThat(JsonWriter.json(head + letter + tail))
                        .isEqualTo('"' + head + alone.substring(1, alone.length() - 1) + tail + '"');
            }
        }
    }

    @Test
    void aDigestOfALongListIsTheDigestOfItsCanonicalForm() {
        Map<String, Object> document = Map.of(
                "times",
                LongStream.range(0, 5_000)
                        .mapToObj(i -> Instant.ofEpochMilli(i / 3))
                        .toList());

        assertThat(Digests.of(document))
                .isEqualTo(HexFormat.of().formatHex(Digests.sha256(JsonWriter.canonical(document))));
        assertThat(JsonWriter.json(document))
                .endsWith("\"1970-01-01T00:00:01.665Z\",\"1970-01-01T00:00:01.666Z\",\"1970-01-01T00:00:01.666Z\"]}");
    }

    @Test
    void aTimeThatNoHonestRecordHasIsWrittenUnlikeEveryOther() {
        assertThat(JsonWriter.time(Instant.parse("+12026-01-02T03:04:05.678Z")))
                .isEqualTo("12026/2026-01-02T03:04:05.678Z");
        assertThat(JsonWriter.time(Instant.parse("-0001-01-02T03:04:05Z"))).isEqualTo("-1/0001-01-02T03:04:05.000Z");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "{", "{\"a\":[1", "{\"a\":1,\"a\":2}", "{} {}", "{\"a\":1e9999999999}"})
    void anythingButOneObjectIsNoDocument(String json) {
        assertThat(JsonReader.document(json)).isEmpty();
    }

    private static Map<String, Object> document(Random random, int depth) {
        Map<String, Object> document = new LinkedHashMap<>();
        IntStream.range(0, random.nextInt(5)).forEach(i -> document.put(text(random), value(random, depth)));
        return document;
    }

    private static Object value(Random random, int depth) {
        return switch (random.nextInt(depth == 0 ? 5 : 7)) {
            case 0 -> random.nextBoolean() ? null : (Object) random.nextBoolean();
            case 1 -> random.nextLong() >> random.nextInt(64);
            case 2 -> new BigDecimal(new BigInteger(random.nextInt(200), random), random.nextInt(-30, 30)).negate();
            case 3 -> Instant.ofEpochMilli(random.nextLong(1L << 45));
            case 4 -> text(random);
            case 5 ->
                Stream.generate(() -> value(random, depth - 1))
                        .limit(random.nextInt(4))
                        .toList();
            default -> document(random, depth - 1);
        };
    }

    private static String text(Random random) {
        return random.ints(random.nextInt(6), 0, random.nextBoolean() ? 128 : 0xD800)
                .mapToObj(Character::toString)
                .collect(Collectors.joining());
    }
}
