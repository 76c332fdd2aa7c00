package dev.junkfood.mongo.embedded.internal.storage;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.collection.Table;
import java.util.List;

/** The kinds of entry in the journal. Each is its letter followed by one BSON document. The letters are the format. */
enum Change {
    /** {@code {ns}}: the entries that follow are about this collection, which is made if it is missing. */
    USE('U'),
    /** The whole document, inserted or replacing the one with its id. */
    PUT('P'),
    /** {@code {_id}}. */
    DELETE('D'),
    /** The index's description. */
    ADD_INDEX('I'),
    /** {@code {name}}. */
    DROP_INDEX('J'),
    /** {@code {}}: drops the collection. */
    DROP('X'),
    /** {@code {stamp}}: a timestamp that was handed out. Later ones are above it. */
    STAMP('T');

    private static final List<Change> ALL = List.of(values());

    private final char letter;

    Change(char letter) {
        this.letter = letter;
    }

    static Change of(byte letter) {
        for (Change change : ALL) {
            if (change.letter == letter) {
                return change;
            }
        }
        throw new IllegalArgumentException("unknown entry " + letter);
    }

    static void writeUse(Table table, BsonWriter frame) {
        USE.write(BsonWriter.document().put("ns", table.namespace).finish(), frame);
    }

    static void writeStamp(long stamp, BsonWriter frame) {
        STAMP.write(BsonWriter.document().put("stamp", Bson.TIMESTAMP, stamp).finish(), frame);
    }

    void write(Bson document, BsonWriter frame) {
        frame.int8(letter).value(document);
    }
}
