package dev.junkfood.mongo.embedded.internal.collection;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import dev.junkfood.mongo.embedded.internal.query.Filter;
import dev.junkfood.mongo.embedded.internal.query.Ordering;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An ordered index. Each entry's key is the indexed values followed by the row's serial number. */
public final class Index {
    private static final int SERIAL_BYTES = 6;

    public final Bson spec;
    public final String name;
    final Ordering order;
    final boolean unique;
    final IndexEntries entries = new IndexEntries();
    /** The keys in which a document has had an array, so that it may have several entries. */
    final BitSet arrayParts = new BitSet();
    /** Counts changes, so that a paused scan knows when to find its place again. */
    long version;

    private final boolean sparse;
    private final Filter partial;
    private final BsonWriter scratch = new BsonWriter(128);

    public Index(Bson description) {
        spec = Bson.document(description.orEmpty().alone(), 0);
        name = spec.get("name").text();
        order = Ordering.of(spec.get("key"));
        unique = name.equals(Table.ID_INDEX) || spec.get("unique").isTrue();
        sparse = spec.get("sparse").isTrue();
        partial = new Filter(spec.get("partialFilterExpression"));
        if (order.parts().isEmpty() || (sparse && !partial.isEmpty())) {
            throw Code.CannotCreateIndex.error("index " + name + " needs a key, and cannot be both sparse and partial");
        }
        for (String option : List.of("expireAfterSeconds", "collation")) {
            if (spec.get(option).exists()) {
                throw CommandError.unsupported("the index option " + option);
            }
        }
    }

    /** Whether the two cover the same keys of the same documents. */
    public boolean hasKeysOf(Index other) {
        return Arrays.equals(SortKeys.of(spec.get("key")), SortKeys.of(other.spec.get("key")))
                && Arrays.equals(SortKeys.of(partial.source), SortKeys.of(other.partial.source));
    }

    public boolean hasOptionsOf(Index other) {
        return unique == other.unique && sparse == other.sparse;
    }

    boolean omitsDocuments() {
        return sparse || !partial.isEmpty();
    }

    /** Whether every document that matches the filter is in here. */
    boolean covers(Filter filter) {
        if (sparse) {
            return order.parts().stream()
                    .anyMatch(part -> filter.conditions.stream().anyMatch(condition -> condition.needs(part.path())));
        }
        return partial.isEmpty() || filter.implies(partial);
    }

    List<byte[]> keys(Bson document, long serial) {
        if (!partial.isEmpty() && !partial.matches(document)) {
            return List.of();
        }
        BsonWriter key = scratch.clear();
        boolean present = false;
        for (int i = 0; i < order.parts().size(); i++) {
            Ordering.Part part = order.parts().get(i);
            Bson value = part.path().single(document);
            if (value == null) {
                return keysWithArrays(document, serial);
            }
            present |= value.exists();
            SortKeys.write(value, part.descending(), key);
        }
        return sparse && !present
                ? List.of()
                : List.of(SortKeys.ordered(serial, SERIAL_BYTES, key).toBytes());
    }

    private List<byte[]> keysWithArrays(Bson document, long serial) {

        Set<byte[]> keys = Set.of(new byte[0]);
        boolean present = false;
        for (int i = 0; i < order.parts().size(); i++) {
            Ordering.Part part = order.parts().get(i);
            if (part.path().single(document) == null) {
                arrayParts.set(i);
            }
            List<Bson> values = part.path().values(document);
            if ((long) keys.size() * values.size() > Math.max(100_000, Math.max(keys.size(), values.size()))) {
                throw Code.CannotIndexParallelArrays.error("cannot index parallel arrays in " + name);
            }
            Set<byte[]> longer = new TreeSet<>(SortKeys.ORDER);
            for (Bson value : values) {
                present |= value.exists();
                byte[] tail = SortKeys.directed(SortKeys.of(value), part.descending());
                keys.forEach(head -> longer.add(SortKeys.join(head, tail)));
            }
            keys = longer;
        }
        byte[] suffix = SortKeys.ordered(serial, SERIAL_BYTES, new BsonWriter(SERIAL_BYTES))
                .toBytes();
        return sparse && !present
                ? List.of()
                : keys.stream().map(key -> SortKeys.join(key, suffix)).toList();
    }

    /** Returns a row whose entry has the same values as this key. */
    @Nullable
    Row holder(byte[] key) {
        int length = key.length - SERIAL_BYTES;
        IndexEntries.Walk next = entries.before(Arrays.copyOf(key, length));
        boolean same = next.step(false)
                && next.key().length == key.length
                && Arrays.equals(next.key(), 0, length, key, 0, length);
        return same ? next.row() : null;
    }

    void requireFree(List<byte[]> keys, Row row, String namespace) {
        for (int i = 0; unique && i < keys.size(); i++) {
            Row holder = holder(keys.get(i));
            if (holder != null && holder.serial != row.serial) {
                throw Code.DuplicateKey.error(
                        "E11000 duplicate key error collection: " + namespace + " index: " + name + " dup key");
            }
        }
    }

    void move(Row row, List<byte[]> from, List<byte[]> to) {
        if (from.size() == to.size()
                && (from.isEmpty() || (from.size() == 1 && Arrays.equals(from.get(0), to.get(0))))) {
            return;
        }
        version++;
        for (byte[] key : from) {
            entries.remove(key);
        }
        for (byte[] key : to) {
            entries.add(key, row);
        }
    }
}
