package dev.junkfood.ceb.store;

import org.jspecify.annotations.Nullable;

/** A stored document is not what the bus wrote, or a store will not accept it. */
public final class DamagedRecordException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The document's id. */
    private final String id;

    /** Makes one for the document with this id, and a clause that says what is wrong. */
    public DamagedRecordException(String id, String fault, @Nullable Throwable cause) {
        super(
                "The record \"" + id + "\" is damaged: " + fault + ". Verify the audit log to see what was altered.",
                cause);
        this.id = id;
    }

    /** Returns the document's id. */
    public String id() {
        return id;
    }
}
