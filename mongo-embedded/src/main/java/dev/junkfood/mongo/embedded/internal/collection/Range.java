package dev.junkfood.mongo.embedded.internal.collection;

import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A walk over part of an index, from {@code low} up to but not including {@code high}, that survives changes to it. */
final class Range {
    private final Index index;
    private final byte[] low;
    private final byte[] high;
    private final boolean backwards;
    private IndexEntries.@Nullable Walk walk;
    private byte @Nullable [] last;
    private long version;

    Range(Index index, byte[] low, byte[] high, boolean backwards) {
        this.index = index;
        this.low = low;
        this.high = high;
        this.backwards = backwards;
    }

    @Nullable
    Row next() {
        if (walk == null || version != index.version) {
            version = index.version;
            walk = index.entries.before(resumeAt());
        }
        if (!walk.step(backwards)
                || (backwards ? SortKeys.compare(walk.key(), low) < 0 : SortKeys.compare(walk.key(), high) >= 0)) {
            return null;
        }
        last = walk.key();
        return walk.row();
    }

    /** Counts entries, stopping at {@code most}. */
    int count(int most) {
        Range again = new Range(index, low, high, false);
        int count = 0;
        while (count < most && again.next() != null) {
            count++;
        }
        return count;
    }

    private byte[] resumeAt() {
        if (last == null) {
            return backwards ? high : low;
        }
        return backwards ? last : Arrays.copyOf(last, last.length + 1);
    }
}
