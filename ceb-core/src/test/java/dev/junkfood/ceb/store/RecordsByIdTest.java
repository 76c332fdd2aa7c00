package dev.junkfood.ceb.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RecordsByIdTest {
    @Test
    void itKeepsTheFirstRecordOfEachIdEvenAmongEqualHashCodes() {
        Random random = new Random(9);
        RecordsById records = new RecordsById();
        Map<String, Map<String, Object>> model = new HashMap<>();

        for (long step = 0; step < 20_000; step++) {
            // "Aa" and "BB" have one hash code, and "\0" has 0.
            String id = Stream.generate(() -> List.of("Aa", "BB", "\0", "é").get(random.nextInt(4)))
                    .limit(random.nextInt(9))
                    .collect(Collectors.joining());
            Map<String, Object> record = Map.of("_id", id, "step", step);

            assertThat(records.get(id)).isEqualTo(model.get(id));
            assertThat(records.add(record)).isEqualTo(model.putIfAbsent(id, record) == null);
        }
        assertThat(model).hasSizeGreaterThan(5_000);
    }
}
