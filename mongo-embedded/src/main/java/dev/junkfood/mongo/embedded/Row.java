package dev.junkfood.mongo.embedded;

/** A stored document. An update swaps in new bytes. */
final class Row {
    /** Tells apart index entries whose keys are equal. */
    final long serial;

    byte[] bytes;
    boolean deleted;

    Row(long serial, byte[] bytes) {
        this.serial = serial;
        this.bytes = bytes;
    }

    Bson document() {
        return Bson.document(bytes, 0);
    }
}
