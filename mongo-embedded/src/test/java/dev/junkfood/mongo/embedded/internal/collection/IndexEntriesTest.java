package dev.junkfood.mongo.embedded.internal.collection;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IndexEntriesTest {
    private final Random random = new Random(21);
    private final IndexEntries entries = new IndexEntries();
    private final NavigableMap<byte[], Row> model = new TreeMap<>(Arrays::compareUnsigned);

    @ParameterizedTest
    @ValueSource(strings = {"random", "rising", "falling"})
    void theyStayInOrderWhileTheyGrowAndShrinkToNothing(String pattern) {
        for (int step = 0; step < 12_000; step++) {
            boolean growing = step % 6_000 < 2_500;
            if (random.nextInt(10) < (growing ? 9 : 1)) {
                add(pattern.equals("random") ? anyKey() : key(pattern.equals("rising") ? step : -step));
            } else if (!model.isEmpty()) {
                byte[] key = Objects.requireNonNullElse(model.ceilingKey(anyKey()), model.firstKey());
                entries.remove(key.clone());
                model.remove(key);
            }
            byte[] from = random.nextBoolean() ? anyKey() : key(random.nextInt(-step, step + 1));
            assertWalks(from, false, model.tailMap(from, true));
            assertWalks(from, true, model.headMap(from, false).descendingMap());
            if (step % 500 == 0) {
                assertThat(entries).containsExactlyElementsOf(model.values());
                assertThat(entries.size()).isEqualTo(model.size());
            }
        }
    }

    private void add(byte[] key) {
        Row row = new Row(0, key);
        if (model.putIfAbsent(key, row) == null) {
            entries.add(key, row);
        }
    }

    private void assertWalks(byte[] from, boolean backwards, Map<byte[], Row> expected) {
        IndexEntries.Walk walk = entries.before(from);
        Iterator<Row> rows = expected.values().iterator();
        for (int i = 0; i < 3; i++) {
            assertThat(walk.step(backwards) ? walk.row() : null).isSameAs(rows.hasNext() ? rows.next() : null);
        }
    }

    private byte[] key(int number) {
        return ByteBuffer.allocate(5)
                .put((byte) random.nextInt(2))
                .putInt(number)
                .array();
    }

    /** Long shared starts, with bytes on both sides of the sign bit. */
    private byte[] anyKey() {
        byte[] key = new byte[random.nextInt(20)];
        for (int i = 0; i < key.length; i++) {
            key[i] = (byte) (random.nextInt(4) == 0 ? random.nextInt(256) : 1);
        }
        return key;
    }
}
