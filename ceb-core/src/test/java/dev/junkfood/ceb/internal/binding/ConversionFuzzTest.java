package dev.junkfood.ceb.internal.binding;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfEnvironmentVariable;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Whatever the text, a field gets a violation or a value that survives storage. To fuzz for real:
 * {@code JAZZER_FUZZ=1 mvn -pl ceb-core test -Dtest='ConversionFuzzTest#anyText*'}.
 */
class ConversionFuzzTest {
    private static final MessageMapper<Everything> SHAPE =
            Samples.binder(Locale.GERMANY).shape(Everything.class);
    private static final List<String> FIELDS =
            List.copyOf(SHAPE.data(new Everything()).keySet());
    private static final List<String> SAMPLES = List.of(
            "1.234,50",
            "-12e3",
            "2026-03-04",
            "Mi., 4. März 2026",
            "9:30:15 pm",
            "2026-03-04T10:00:00.5+01:00[Europe/Paris]",
            "2026-03-04 10:00Z",
            "PT1H30M",
            "P1Y2W",
            "--03-04",
            "2026-03",
            "en-GB-x-a",
            "123e4567-e89b-12d3-a456-426614174000",
            "nested[1][0]",
            "any[a].b[]",
            "EUR");

    static Stream<String> samples() {
        return SAMPLES.stream();
    }

    @MethodSource("samples")
    @FuzzTest(maxDuration = "60s")
    @EnabledIfEnvironmentVariable(named = "JAZZER_FUZZ", matches = "1")
    void anyTextGivesAValueOrAViolation(String text) {
        if (text != null) {
            bindEverywhere(text);
        }
    }

    @Test
    void seededMutationsOfGoodTextGiveAValueOrAViolation() {
        Random random = new Random(6);
        String letters = "0123456789.,-+eE:/ TZ[]'a９" + (char) 0xD800;
        for (int round = 0; round < 2000; round++) {
            StringBuilder text = new StringBuilder(SAMPLES.get(round % SAMPLES.size()));
            for (int edits = random.nextInt(4); edits > 0; edits--) {
                int at = random.nextInt(text.length());
                text.replace(
                        at, at + random.nextInt(3), String.valueOf(letters.charAt(random.nextInt(letters.length()))));
            }
            bindEverywhere(text.toString());
        }
    }

    private static void bindEverywhere(String text) {
        Map<String, Object> params = new LinkedHashMap<>();
        FIELDS.forEach(field -> params.put(field, text));
        params.putIfAbsent(text, text);
        BindingResult<Everything> bound = SHAPE.bind(params);
        assertThat(bound.violations())
                .noneMatch(violation -> violation.message().contains("java."));
        assertSurvivesStorage(SHAPE, bound.message());
    }

    static void assertSurvivesStorage(MessageMapper<Everything> shape, Everything message) {
        Map<String, Object> data = shape.data(message);
        assertPlain(data);
        Everything read = shape.read(data);
        for (Field field : Everything.class.getFields()) {
            try {
                assertThat(field.get(read)).as(field.getName()).isEqualTo(field.get(message));
            } catch (IllegalAccessException notPublic) {
                throw new LinkageError(field.getName(), notPublic);
            }
        }
    }

    private static void assertPlain(Object value) {
        if (value instanceof Map<?, ?> map) {
            map.values().forEach(ConversionFuzzTest::assertPlain);
        } else if (value instanceof List<?> list) {
            list.forEach(ConversionFuzzTest::assertPlain);
        } else if (value != null) {
            assertThat(value).isInstanceOfAny(Boolean.class, String.class, Long.class, BigDecimal.class);
        }
    }
}
