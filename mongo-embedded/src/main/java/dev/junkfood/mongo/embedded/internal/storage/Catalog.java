package dev.junkfood.mongo.embedded.internal.storage;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.collection.Index;
import dev.junkfood.mongo.embedded.internal.collection.Row;
import dev.junkfood.mongo.embedded.internal.collection.Table;
import dev.junkfood.mongo.embedded.internal.command.Engine;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicLong;

/** Every collection, and how the journal rebuilds them. {@link Engine} says which lock guards what. */
public final class Catalog {
    private static final int SNAPSHOT_FRAME = 1 << 20;

    public final NavigableMap<String, Table> tables = new TreeMap<>();

    private final Map<Table, List<Index>> unbuilt = new HashMap<>();
    private volatile boolean hasLeftovers;
    private final AtomicLong stamp = new AtomicLong();
    private final AtomicLong ids = new AtomicLong(new Random().nextLong());

    /** Notes that the journal holds a document that has since been replaced or deleted. */
    void noteLeftover() {
        hasLeftovers = true;
    }

    void clearLeftovers() {
        hasLeftovers = false;
    }

    boolean hasLeftovers() {
        return hasLeftovers;
    }

    /** Returns the collection, or an empty stand-in that is not kept. */
    public Table read(String namespace) {
        Table table = tables.get(namespace);
        return table != null ? table : new Table(namespace);
    }

    /** Seconds and a counter, as MongoDB's are: always greater than the last, whatever the clock does. */
    long nextStamp() {
        return stamp.accumulateAndGet(
                (System.currentTimeMillis() / 1000) << 32, (last, now) -> Math.max(last, now) + 1);
    }

    /** Returns the last eight bytes of a new ObjectId. */
    public long nextId() {
        return ids.incrementAndGet();
    }

    /** Applies one frame of the journal. */
    void replay(byte[] entries) {
        Table table = null;
        int at = 0;
        while (at < entries.length) {
            Change change = Change.of(entries[at]);
            Bson document = Bson.document(entries, at + 1);
            at += 1 + document.size();
            if (change == Change.USE) {
                table = tables.computeIfAbsent(document.get("ns").text(), Table::new);
            } else if (change == Change.STAMP) {
                stamp.accumulateAndGet(document.get("stamp").bits(0), Math::max);
            } else {
                replay(Objects.requireNonNull(table), change, document);
            }
        }
    }

    /** Ends a replay. Building indexes last spares them every document that was later changed or deleted. */
    void buildIndexes() {
        unbuilt.forEach((table, indexes) -> indexes.forEach(table::add));
        unbuilt.clear();
    }

    /** Lets go of everything. */
    public void clear() {
        tables.clear();
        unbuilt.clear();
    }

    private void replay(Table table, Change change, Bson document) {
        if (change == Change.DELETE || change == Change.DROP) {
            noteLeftover();
        }
        switch (change) {
            case PUT -> {
                Row row = table.find(document);
                if (row == null) {
                    table.insert(document.alone());
                } else {
                    table.set(row, document.alone());
                    noteLeftover();
                }
            }
            case DELETE -> table.delete(Objects.requireNonNull(table.find(document)));
            case ADD_INDEX ->
                unbuilt.computeIfAbsent(table, none -> new ArrayList<>()).add(new Index(document));
            case DROP_INDEX ->
                Objects.requireNonNull(unbuilt.get(table))
                        .removeIf(
                                index -> index.name.equals(document.get("name").text()));
            case DROP -> unbuilt.remove(tables.remove(table.namespace));
            default -> throw new IllegalArgumentException(change + " is not about a collection");
        }
    }

    /** Returns about how large a snapshot would be. */
    long bytes() {
        long bytes = 0;
        for (Table table : tables.values()) {
            bytes += table.bytes.get() + table.namespace.length();
            for (Index index : table.indexes) {
                bytes += index.spec.size();
            }
        }
        return bytes;
    }

    /** Writes the frames that rebuild the present state. */
    void snapshot(Journal.Sink sink) throws IOException {
        BsonWriter out = Journal.newFrame();
        Change.writeStamp(stamp.get(), out);
        for (Table table : tables.values()) {
            Change.writeUse(table, out);
            for (Index index : table.indexes.subList(1, table.indexes.size())) {
                Change.ADD_INDEX.write(index.spec, out);
            }
            for (Row row : table.rows()) {
                if (out.size() > SNAPSHOT_FRAME) {
                    sink.write(out);
                    out = Journal.newFrame();
                    Change.writeUse(table, out);
                }
                Change.PUT.write(row.document(), out);
            }
        }
        sink.write(out);
    }
}
