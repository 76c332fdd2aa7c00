package dev.junkfood.mongo.embedded.internal.collection;

import dev.junkfood.mongo.embedded.internal.bson.Bson;

/** A stored document. An update swaps in new bytes. */
public final class Row {
    /** Tells apart index entries whose keys are equal. */
    final long serial;

    public byte[] bytes;
    boolean deleted;

    Row(long serial, byte[] bytes) {
        this.serial = serial;
        this.bytes = bytes;
    }

    public Bson document() {
        return Bson.document(bytes, 0);
    }
}
