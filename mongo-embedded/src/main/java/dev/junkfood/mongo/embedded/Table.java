package dev.junkfood.mongo.embedded;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One collection: its documents and indexes, kept in step. A change that is refused changes nothing. */
final class Table {
    static final String ID_INDEX = "_id_";
    private static final Bson ID_SPEC = BsonWriter.document()
            .put("v", 2)
            .begin("key", Bson.DOCUMENT)
            .put("_id", 1)
            .end()
            .put("name", ID_INDEX)
            .finish();

    final String namespace;
    final Index byId = new Index(ID_SPEC);
    final List<Index> indexes = new ArrayList<>(List.of(byId));
    /** The size of all its documents. */
    long bytes;

    private long serials;

    Table(String namespace) {
        this.namespace = namespace;
    }

    Collection<Row> rows() {
        return byId.entries.values();
    }

    /** Returns the row that has this document's id. */
    @Nullable
    Row find(Bson document) {
        return byId.holder(byId.keys(document, 0).get(0));
    }

    Row insert(byte[] document) {
        Row row = new Row(++serials, document);
        row.deleted = true;
        set(row, document);
        return row;
    }

    /** Gives a row new contents, or brings a deleted one back. */
    void set(Row row, byte[] document) {
        Bson after = Bson.document(document, 0);
        List<List<byte[]>> keys = new ArrayList<>(indexes.size());
        List<List<byte[]>> old = new ArrayList<>(indexes.size());
        for (Index index : indexes) {
            // An id never changes, so an update has nothing to do in its index.
            boolean skip = !row.deleted && index.equals(byId);
            List<byte[]> wanted = skip ? List.of() : index.keys(after, row.serial);
            index.requireFree(wanted, row, namespace);
            keys.add(wanted);
            old.add(skip || row.deleted ? List.of() : index.keys(row.document(), row.serial));
        }
        for (int i = 0; i < keys.size(); i++) {
            indexes.get(i).move(row, old.get(i), keys.get(i));
        }
        bytes += document.length - (row.deleted ? 0 : row.bytes.length);
        row.bytes = document;
        row.deleted = false;
    }

    void delete(Row row) {
        for (Index index : indexes) {
            index.move(row, index.keys(row.document(), row.serial), List.of());
        }
        bytes -= row.bytes.length;
        row.deleted = true;
    }

    void add(Index index) {
        for (Row row : rows()) {
            List<byte[]> keys = index.keys(row.document(), row.serial);
            index.requireFree(keys, row, namespace);
            index.move(row, List.of(), keys);
        }
        indexes.add(index);
    }
}
