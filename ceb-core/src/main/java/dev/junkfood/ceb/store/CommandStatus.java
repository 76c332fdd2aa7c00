package dev.junkfood.ceb.store;

import java.util.Locale;

/** How far a stored command has come, or how it ended. {@link #toString()} gives the stored spelling. */
public enum CommandStatus {
    /** Saved, and being performed. */
    RUNNING,
    /** Waiting for a worker, for the first time or after a failed attempt. */
    QUEUED,
    /** Out of attempts: a dead letter that waits to be retried or discarded. */
    DEAD,
    /** Performed, and committed with its events. */
    PERFORMED,
    /** Answered with a business "no". */
    REFUSED,
    /** Ended by an exception, with no events. */
    FAILED,
    /** Its process died or stalled before the commit, so it has no events. */
    INTERRUPTED,
    /** Taken out of the queue by an operator, or cancelled by another command. */
    DISCARDED;

    private final String stored = name().toLowerCase(Locale.ROOT);

    /** Returns whether the status is final. */
    public boolean isFinished() {
        return this != RUNNING && this != QUEUED && this != DEAD;
    }

    @Override
    public String toString() {
        return stored;
    }
}
