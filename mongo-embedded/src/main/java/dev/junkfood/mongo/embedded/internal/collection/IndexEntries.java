package dev.junkfood.mongo.embedded.internal.collection;

import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import java.util.Arrays;
import java.util.Iterator;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * An index's entries in the order of their keys, in short sorted arrays. Most changes fall beside the one before, so the
 * array last used is tried first.
 */
public final class IndexEntries implements Iterable<Row> {
    private static final int LEAF = 64;

    private final Leaf first = new Leaf(new byte[0]);
    private final NavigableMap<byte[], Leaf> leaves = new TreeMap<>(SortKeys.ORDER);
    private Leaf recent = first;
    private int size;

    IndexEntries() {
        leaves.put(first.low, first);
    }

    public int size() {
        return size;
    }

    /** Adds a key that is not here yet. */
    void add(byte[] key, Row row) {
        Leaf leaf = leafFor(key);
        int at = leaf.firstFrom(key);
        if (leaf.size == LEAF) {
            // Rising keys leave full arrays behind them.
            boolean rising = at == LEAF && leaf.next == null;
            int kept = rising ? LEAF : LEAF / 2;
            Leaf upper = split(leaf, kept, rising ? key : leaf.keys[kept]);
            if (rising || at > kept) {
                leaf = upper;
                at -= kept;
            }
        }
        leaf.copy(at, leaf, at + 1, leaf.size - at);
        leaf.keys[at] = key;
        leaf.rows[at] = row;
        leaf.size++;
        size++;
    }

    /** Removes a key that is here. */
    void remove(byte[] key) {
        Leaf leaf = leafFor(key);
        int at = leaf.firstFrom(key);
        leaf.copy(at + 1, leaf, at, leaf.size - at - 1);
        leaf.truncate(leaf.size - 1);
        size--;
        Leaf lower = leaf.previous;
        if (lower != null && (leaf.size == 0 || lower.size + leaf.size <= LEAF / 2)) {
            leaf.copy(0, lower, lower.size, leaf.size);
            lower.size += leaf.size;
            link(lower, leaf.next);
            leaves.remove(leaf.low);
            recent = lower;
        }
    }

    /** Returns a walk that stands just before the first key at or above this one. Any change to the entries ends it. */
    Walk before(byte[] key) {
        Leaf leaf = leafFor(key);
        return new Walk(leaf, leaf.firstFrom(key));
    }

    @Override
    public Iterator<Row> iterator() {
        Walk walk = new Walk(first, 0);
        return Stream.generate(() -> walk.step(false) ? walk.row() : null)
                .limit(size)
                .iterator();
    }

    private Leaf leafFor(byte[] key) {
        Leaf next = recent.next;
        if (SortKeys.compare(key, recent.low) < 0 || (next != null && SortKeys.compare(key, next.low) >= 0)) {
            recent = leaves.floorEntry(key).getValue();
        }
        return recent;
    }

    private Leaf split(Leaf leaf, int kept, byte[] low) {
        Leaf upper = new Leaf(low);
        upper.size = leaf.size - kept;
        leaf.copy(kept, upper, 0, upper.size);
        leaf.truncate(kept);
        link(upper, leaf.next);
        link(leaf, upper);
        leaves.put(low, upper);
        return upper;
    }

    private static void link(Leaf lower, @Nullable Leaf upper) {
        lower.next = upper;
        if (upper != null) {
            upper.previous = lower;
        }
    }

    /** A place between two entries. */
    static final class Walk {
        private Leaf leaf;
        private int gap;
        private int passed;

        private Walk(Leaf leaf, int gap) {
            this.leaf = leaf;
            this.gap = gap;
        }

        /** Passes one entry, or returns false at the end. */
        boolean step(boolean backwards) {
            while (gap == (backwards ? 0 : leaf.size)) {
                Leaf beside = backwards ? leaf.previous : leaf.next;
                if (beside == null) {
                    return false;
                }
                leaf = beside;
                gap = backwards ? leaf.size : 0;
            }
            passed = backwards ? --gap : gap++;
            return true;
        }

        /** Returns the key of the entry last passed. */
        byte[] key() {
            return leaf.keys[passed];
        }

        Row row() {
            return leaf.rows[passed];
        }
    }

    /** The keys from {@code low} up to the next leaf's. */
    private static final class Leaf {
        final byte[] low;
        final byte[][] keys = new byte[LEAF][];
        final Row[] rows = new Row[LEAF];
        int size;

        @Nullable
        Leaf previous;

        @Nullable
        Leaf next;

        Leaf(byte[] low) {
            this.low = low;
        }

        int firstFrom(byte[] key) {
            if (size == 0 || SortKeys.compare(keys[size - 1], key) < 0) {
                return size;
            }
            int from = 0;
            int to = size - 1;
            while (from < to) {
                int middle = (from + to) >>> 1;
                if (SortKeys.compare(keys[middle], key) < 0) {
                    from = middle + 1;
                } else {
                    to = middle;
                }
            }
            return from;
        }

        void copy(int from, Leaf target, int to, int count) {
            if (count > 0) {
                System.arraycopy(keys, from, target.keys, to, count);
                System.arraycopy(rows, from, target.rows, to, count);
            }
        }

        void truncate(int kept) {
            Arrays.fill(keys, kept, size, null);
            Arrays.fill(rows, kept, size, null);
            size = kept;
        }
    }
}
