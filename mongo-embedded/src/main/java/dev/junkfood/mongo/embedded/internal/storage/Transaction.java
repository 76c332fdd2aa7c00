package dev.junkfood.mongo.embedded.internal.storage;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import dev.junkfood.mongo.embedded.internal.collection.Index;
import dev.junkfood.mongo.embedded.internal.collection.Row;
import dev.junkfood.mongo.embedded.internal.collection.Table;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/** One command's changes. They reach the journal together, or are all undone if the journal cannot take them. */
public final class Transaction {
    private static final int DEEPEST = 180;

    public final Catalog catalog;

    /** A buffer that the command's statements use in turn. */
    public final BsonWriter scratch = new BsonWriter(0);

    private final @Nullable Journal journal;
    private final Deque<Runnable> undo = new ArrayDeque<>();
    private @Nullable BsonWriter frame;
    private @Nullable Table current;
    private long stamp;

    public Transaction(Catalog catalog, @Nullable Journal journal) {
        this.catalog = catalog;
        this.journal = journal;
    }

    public Table open(String namespace) {
        Table table = catalog.tables.get(namespace);
        if (table == null) {
            table = new Table(namespace);
            catalog.tables.put(namespace, table);
            undo.push(() -> catalog.tables.remove(namespace));
            use(table);
        }
        return table;
    }

    public void insert(Table table, Bson document) {
        Row row = table.insert(storable(document));
        undo.push(() -> table.delete(row));
        record(table, Change.PUT, document);
    }

    public void replace(Table table, Row row, Bson document) {
        byte[] before = row.bytes;
        table.set(row, storable(document));
        undo.push(() -> table.set(row, before));
        catalog.noteLeftover();
        record(table, Change.PUT, document);
    }

    private static byte[] storable(Bson document) {
        if (document.size() > Bson.LARGEST) {
            throw Code.BSONObjectTooLarge.error(
                    "The document has " + document.size() + " bytes; the most is " + Bson.LARGEST);
        }
        if (document.id().type == Bson.ARRAY) {
            throw Code.InvalidIdField.error("The '_id' value cannot be of type array");
        }
        // The connection has checked the bytes that came in. A level takes at least 7 of them.
        return (document.size() < 7 * DEEPEST ? document : document.checked(document.bytes.length, DEEPEST)).alone();
    }

    public void delete(Table table, Row row) {
        table.delete(row);
        undo.push(() -> table.set(row, row.bytes));
        catalog.noteLeftover();
        if (journal != null) {
            record(
                    table,
                    Change.DELETE,
                    BsonWriter.document().field(row.document().id()).finish());
        }
    }

    public void addIndex(Table table, Index index) {
        table.add(index);
        undo.push(() -> table.indexes.remove(index));
        record(table, Change.ADD_INDEX, index.spec);
    }

    public void dropIndex(Table table, Index index) {
        table.indexes.remove(index);
        undo.push(() -> table.indexes.add(index));
        record(
                table,
                Change.DROP_INDEX,
                BsonWriter.document().put("name", index.name).finish());
    }

    public void drop(Table table) {
        catalog.tables.remove(table.namespace);
        undo.push(() -> catalog.tables.put(table.namespace, table));
        catalog.noteLeftover();
        record(table, Change.DROP, Bson.EMPTY);
    }

    public long nextStamp() {
        stamp = catalog.nextStamp();
        return stamp;
    }

    /** Writes the changes, and returns whether the journal has grown. After a failure, roll back. */
    public boolean commit() throws IOException {
        if (journal != null && frame != null) {
            if (stamp != 0) {
                Change.writeStamp(stamp, frame);
            }
            journal.append(frame);
        }
        undo.clear();
        return frame != null;
    }

    /** Undoes what has not been committed. */
    public void rollBack() {
        while (!undo.isEmpty()) {
            undo.pop().run();
        }
    }

    private void record(Table table, Change change, Bson document) {
        BsonWriter out = use(table);
        if (out != null) {
            change.write(document, out);
        }
    }

    private @Nullable BsonWriter use(Table table) {
        if (journal != null && !table.equals(current)) {
            frame = frame != null ? frame : Journal.newFrame();
            current = table;
            Change.writeUse(table, frame);
        }
        return frame;
    }
}
