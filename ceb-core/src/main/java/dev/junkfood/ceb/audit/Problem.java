package dev.junkfood.ceb.audit;

import dev.junkfood.ceb.store.RecordKind;

/**
 * One finding of a verification.
 *
 * @param kind whether it is about a command, an event or a page
 * @param id the record's id, or the page's number
 * @param change what was done to it
 * @param message the finding as a sentence
 */
public record Problem(RecordKind kind, String id, Change change, String message) {
    /** What was done to a record. */
    public enum Change {
        /** Its content is not what the ledger vouches for. */
        CHANGED,
        /** The ledger lists it, but it is gone. */
        REMOVED,
        /** The ledger does not list it. */
        ADDED,
        /** It claims another place than the ledger gives it. */
        MOVED
    }
}
