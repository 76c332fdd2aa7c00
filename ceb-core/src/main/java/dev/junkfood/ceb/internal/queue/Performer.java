package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.store.PendingRow;

/** What the workers need from the bus. */
public interface Performer {
    /** Performs a claimed row, and returns what came of it. */
    Performed perform(PendingRow claimed);

    /**
     * What came of a claim.
     *
     * @param next the row's next state, which the performer has tried to commit
     * @param declined whether this node cannot do it now, and has put it back for another to take
     */
    record Performed(PendingRow next, boolean declined) {}
}
