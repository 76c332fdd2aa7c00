package dev.junkfood.ceb.internal.document;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class FieldsTest {
    private static final List<String> NAMES = List.of("status", "data", "page", "subject", "lock", "other", "é\"");

    @Test
    void aDocumentIsAnOrdinaryMapWhateverItsLayout() {
        Random random = new Random(3);
        for (int round = 0; round < 1_000; round++) {
            Map<String, Object> model = new HashMap<>(Map.of("_id", "x"));
            Fields fields = List.of(Fields.ofRecord("x"), Fields.ofRow("x"), Fields.withId("x"), Fields.copyOf(model))
                    .get(round % 4);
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
        Map<String, Object> shared = Layout.shared(List.of("é", "b")).document(new Object[] {"text", null});

        assertSame(shared, model);
        assertSame(Fields.copyOf(shared).build(), model);
        assertSame(Fields.copyOf(model).build(), model);
        assertSame(Layout.shared(List.of()).document(new Object[0]), Map.of());
        assertThat(JsonWriter.json(shared)).isEqualTo("{\"é\":\"text\",\"b\":null}");
    }

    private static void assertSame(Map<String, Object> document, Map<String, Object> model) {
        assertThat(document.equals(model) && model.equals(document))
                .as("%s is %s", document, model)
                .isTrue();
        assertThat(JsonWriter.canonical(document)).isEqualTo(JsonWriter.canonical(model));
        assertThat(Fields.bytes(document)).isEqualTo(Fields.bytes(model));
    }
}
