package dev.junkfood.ceb.internal.document;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FieldsTest {
    private static final List<String> NAMES = List.of("status", "data", "page", "subject", "lock", "other", "é\"");

    @Test
    void aBuiltDocumentHoldsWhatWasPutAndNoLaterChange() {
        Random random = new Random(3);
        for (int round = 0; round < 1_000; round++) {
            Map<String, Object> model = new HashMap<>(Map.of("_id", "x"));
            Fields fields = round % 2 == 0 ? Fields.withId("x") : Fields.copyOf(model);
            for (int step = 0; step < 12; step++) {
                Map<String, Object> before = fields.build();
                Map<String, Object> modelBefore = Map.copyOf(model);
                String name = NAMES.get(random.nextInt(NAMES.size()));
                Object value = random.nextInt(3) == 0 ? null : Long.valueOf(random.nextInt(-5, 200));

                fields = (random.nextBoolean() ? fields : Fields.copyOf(before)).put(name, value);
                model.compute(name, (key, old) -> value);

                assertThat(before).isEqualTo(modelBefore);
                assertSame(fields.build(), model);
            }
        }
    }

    @Test
    void aStoredNullIsKeptAndIsNotAMissingField() {
        Map<String, Object> model = new HashMap<>();
        model.put("b", null);
        model.put("é", "text");

        assertSame(Fields.copyOf(model).build(), model);
        assertThat(JsonWriter.canonical(model)).asString(UTF_8).isEqualTo("{\"b\":null,\"é\":\"text\"}");
    }

    private static void assertSame(Map<String, Object> document, Map<String, Object> model) {
        assertThat(document.equals(model) && model.equals(document))
                .as("%s is %s", document, model)
                .isTrue();
        assertThat(JsonWriter.canonical(document)).isEqualTo(JsonWriter.canonical(model));
        assertThat(Fields.bytes(document)).isEqualTo(Fields.bytes(model));
    }
}
