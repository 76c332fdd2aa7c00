package dev.junkfood.mongo.embedded;

import dev.junkfood.mongo.embedded.CommandError.Code;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Every collection. Changes go through here, so that one command's changes reach the journal together, or are all
 * undone if the journal cannot take them. Not thread-safe.
 */
final class Catalog {
    private static final int SNAPSHOT_FRAME = 1 << 20;
    private static final int DEEPEST = 180;

    final NavigableMap<String, Table> tables = new TreeMap<>();
    private final Map<Table, List<Index>> unbuilt = new HashMap<>();
    private final boolean recording;
    private final Deque<Runnable> undo = new ArrayDeque<>();
    private @Nullable BsonWriter frame;
    private @Nullable Table current;
    private long stamp;
    private long recordedStamp;

    Catalog(boolean recording) {
        this.recording = recording;
    }

    /** Returns the collection, or an empty stand-in that is not kept. */
    Table read(String namespace) {
        Table table = tables.get(namespace);
        return table != null ? table : new Table(namespace);
    }

    Table open(String namespace) {
        Table table = tables.get(namespace);
        if (table == null) {
            table = new Table(namespace);
            tables.put(namespace, table);
            undo.push(() -> tables.remove(namespace));
            use(table);
        }
        return table;
    }

    void insert(Table table, Bson document) {
        Row row = table.insert(storable(document));
        undo.push(() -> table.delete(row));
        record(table, Change.PUT, document);
    }

    void replace(Table table, Row row, Bson document) {
        byte[] before = row.bytes;
        table.set(row, storable(document));
        undo.push(() -> table.set(row, before));
        record(table, Change.PUT, document);
    }

    private static byte[] storable(Bson document) {
        if (document.size() > Bson.LARGEST) {
            throw Code.BSONObjectTooLarge.error(
                    "The document has " + document.size() + " bytes; the most is " + Bson.LARGEST);
        }
        if (document.get("_id").type == Bson.ARRAY) {
            throw Code.BadValue.error("The '_id' value cannot be of type array");
        }
        return document.checked(document.bytes.length, DEEPEST).alone();
    }

    void delete(Table table, Row row) {
        table.delete(row);
        undo.push(() -> table.set(row, row.bytes));
        if (recording) {
            record(
                    table,
                    Change.DELETE,
                    BsonWriter.document().field(row.document().get("_id")).finish());
        }
    }

    void addIndex(Table table, Index index) {
        table.add(index);
        undo.push(() -> table.indexes.remove(index));
        record(table, Change.ADD_INDEX, index.spec);
    }

    void dropIndex(Table table, Index index) {
        table.indexes.remove(index);
        undo.push(() -> table.indexes.add(index));
        record(
                table,
                Change.DROP_INDEX,
                BsonWriter.document().put("name", index.name).finish());
    }

    void drop(Table table) {
        tables.remove(table.namespace);
        undo.push(() -> tables.put(table.namespace, table));
        record(table, Change.DROP, Bson.EMPTY);
    }

    /** Seconds and a counter, as MongoDB's are: always greater than the last, whatever the clock does. */
    long nextStamp() {
        stamp = Math.max(stamp, (System.currentTimeMillis() / 1000) << 32) + 1;
        return stamp;
    }

    private void record(Table table, Change change, Bson document) {
        BsonWriter out = use(table);
        if (out != null) {
            change.write(document, out);
        }
    }

    private @Nullable BsonWriter use(Table table) {
        if (recording && (frame == null || !table.equals(current))) {
            frame = frame != null ? frame : Journal.newFrame();
            current = table;
            Change.USE.write(nameOf(table), frame);
        }
        return frame;
    }

    private static Bson nameOf(Table table) {
        return BsonWriter.document().put("ns", table.namespace).finish();
    }

    private Bson lastStamp() {
        return BsonWriter.document().put("stamp", Bson.TIMESTAMP, stamp).finish();
    }

    /** Writes the running command's changes, and returns whether there were any. After a failure, roll back. */
    boolean commit(@Nullable Journal journal) throws IOException {
        if (journal != null && frame != null) {
            if (stamp != recordedStamp) {
                Change.STAMP.write(lastStamp(), frame);
            }
            journal.append(frame);
            recordedStamp = stamp;
        }
        boolean written = frame != null;
        undo.clear();
        frame = null;
        return written;
    }

    void rollBack() {
        frame = null;
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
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
                stamp = document.get("stamp").bits(0);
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
    void clear() {
        tables.clear();
        unbuilt.clear();
    }

    private void replay(Table table, Change change, Bson document) {
        switch (change) {
            case PUT -> {
                Row row = table.find(document);
                if (row == null) {
                    table.insert(document.alone());
                } else {
                    table.set(row, document.alone());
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
            bytes += table.bytes + table.namespace.length();
            for (Index index : table.indexes) {
                bytes += index.spec.size();
            }
        }
        return bytes;
    }

    /** Writes the frames that rebuild the present state. */
    void snapshot(Journal.Sink sink) throws IOException {
        BsonWriter out = Journal.newFrame();
        Change.STAMP.write(lastStamp(), out);
        for (Table table : tables.values()) {
            Change.USE.write(nameOf(table), out);
            for (Index index : table.indexes.subList(1, table.indexes.size())) {
                Change.ADD_INDEX.write(index.spec, out);
            }
            for (Row row : table.rows()) {
                if (out.size() > SNAPSHOT_FRAME) {
                    sink.write(out);
                    out = Journal.newFrame();
                    Change.USE.write(nameOf(table), out);
                }
                Change.PUT.write(row.document(), out);
            }
        }
        sink.write(out);
    }
}
