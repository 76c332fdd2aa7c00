package dev.junkfood.mongo.embedded;

import java.util.Iterator;
import java.util.Map;
import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** A walk over part of an index, from {@code low} up to but not including {@code high}, that survives changes to it. */
final class Range {
    private final Index index;
    private final byte[] low;
    private final byte[] high;
    private final boolean backwards;
    private @Nullable Iterator<Map.Entry<byte[], Row>> walk;
    private byte @Nullable [] last;
    private long version;

    Range(Index index, byte[] low, byte[] high, boolean backwards) {
        this.index = index;
        this.low = low;
        this.high = Keys.ORDER.compare(low, high) > 0 ? low : high;
        this.backwards = backwards;
    }

    @Nullable
    Row next() {
        if (walk == null || version != index.version) {
            version = index.version;
            NavigableMap<byte[], Row> rest = backwards
                    ? index.entries
                            .subMap(low, true, last == null ? high : last, false)
                            .descendingMap()
                    : index.entries.subMap(last == null ? low : last, last == null, high, false);
            walk = rest.entrySet().iterator();
        }
        if (!walk.hasNext()) {
            return null;
        }
        Map.Entry<byte[], Row> entry = walk.next();
        last = entry.getKey();
        return entry.getValue();
    }

    /** Counts entries, stopping at {@code most}. */
    int count(int most) {
        int count = 0;
        Iterator<byte[]> keys = index.entries.subMap(low, high).keySet().iterator();
        while (count < most && keys.hasNext()) {
            keys.next();
            count++;
        }
        return count;
    }
}
