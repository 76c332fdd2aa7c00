package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.store.PendingRow;
import java.util.Set;

/** What the workers need from the bus. */
public interface Performer {
    /** Returns the command names that this node knows, former ones included. */
    Set<String> types();

    /** Returns whether this node has the class, the schema version and the key that the row needs. */
    boolean canPerform(PendingRow row);

    /** Performs a claimed row, and returns its next state, which it has tried to commit. */
    PendingRow perform(PendingRow claimed);
}
