package dev.junkfood.mongo.embedded.internal.collection;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** One collection: its documents and indexes, kept in step. A change that is refused changes nothing. */
public final class Table {
    static final String ID_INDEX = "_id_";
    private static final Bson ID_SPEC = BsonWriter.document()
            .put("v", 2)
            .begin("key", Bson.DOCUMENT)
            .put("_id", 1)
            .end()
            .put("name", ID_INDEX)
            .finish();

    public final String namespace;
    public final Index byId = new Index(ID_SPEC);
    public final List<Index> indexes = new ArrayList<>(List.of(byId));
    /** The size of all its documents. Any thread may read it. */
    public final AtomicLong bytes = new AtomicLong();

    private long serials;

    public Table(String namespace) {
        this.namespace = namespace;
    }

    public IndexEntries rows() {
        return byId.entries;
    }

    /** Returns the row that has this document's id. */
    @Nullable
    public Row find(Bson document) {
        return byId.holder(byId.keys(document, 0).get(0));
    }

    public Row insert(byte[] document) {
        Row row = new Row(++serials, document);
        row.deleted = true;
        set(row, document);
        return row;
    }

    /** Gives a row new contents, or brings a deleted one back. */
    public void set(Row row, byte[] document) {
        Bson after = Bson.document(document, 0).mapped();
        Bson before = row.deleted ? null : row.document().mapped();
        List<List<byte[]>> keys = new ArrayList<>(indexes.size());
        // An id never changes, so an update has nothing to do in its index.
        int first = before == null ? 0 : 1;
        for (int i = first; i < indexes.size(); i++) {
            Index index = indexes.get(i);
            List<byte[]> wanted = index.keys(after, row.serial);
            index.requireFree(wanted, row, namespace);
            keys.add(wanted);
        }
        for (int i = first; i < indexes.size(); i++) {
            Index index = indexes.get(i);
            index.move(row, before == null ? List.of() : index.keys(before, row.serial), keys.get(i - first));
        }
        bytes.addAndGet(document.length - (row.deleted ? 0 : row.bytes.length));
        row.bytes = document;
        row.deleted = false;
    }

    public void delete(Row row) {
        Bson document = row.document().mapped();
        for (Index index : indexes) {
            index.move(row, index.keys(document, row.serial), List.of());
        }
        bytes.addAndGet(-row.bytes.length);
        row.deleted = true;
    }

    public void add(Index index) {
        for (Row row : rows()) {
            List<byte[]> keys = index.keys(row.document(), row.serial);
            index.requireFree(keys, row, namespace);
            index.move(row, List.of(), keys);
        }
        indexes.add(index);
    }
}
