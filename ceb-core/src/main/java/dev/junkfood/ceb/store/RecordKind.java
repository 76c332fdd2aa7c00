package dev.junkfood.ceb.store;

/** The three kinds of document in the audit trail. */
public enum RecordKind {
    /** A finished command. */
    COMMAND,
    /** An event. */
    EVENT,
    /** A page of the ledger. */
    PAGE
}
