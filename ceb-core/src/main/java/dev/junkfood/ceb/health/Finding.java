package dev.junkfood.ceb.health;

import java.time.Duration;
import java.util.Locale;

/**
 * One thing that has stopped moving, and that an operator should look at.
 *
 * @param kind what has stopped, and how
 * @param item the id of the command or the row, or the name of the subscription
 * @param age for how long, as far as that is known; otherwise zero
 * @param problem a sentence that names the item and the cause
 * @param remedy a sentence or two on what to do
 */
public record Finding(Kind kind, String item, Duration age, String problem, String remedy) {
    @Override
    public String toString() {
        return problem + (age.toSeconds() > 0 ? " That has lasted " + age.toSeconds() + " s. " : " ") + remedy;
    }

    /** The ways in which work stops. More may be added. {@link #toString()} gives the name in lower case. */
    public enum Kind {
        /** The bus is closed, its store does not answer, or it has stopped for want of the right key. */
        DOWN,
        /** A queued command is out of attempts. */
        DEAD_LETTER,
        /** A queued command is due, and no node has taken it. */
        COMMAND_OVERDUE,
        /** This node has been performing a command for a long time. */
        COMMAND_HUNG,
        /** A pending row is set aside. */
        ROW_SET_ASIDE,
        /** A commit has waited too long for its place in the ledger. */
        LEDGER_BEHIND,
        /** A subscription's handler, or its reset action, keeps failing. */
        SUBSCRIPTION_BLOCKED,
        /** A subscription's handler has not returned for longer than a lease. */
        SUBSCRIPTION_HUNG,
        /** A subscription waits for a node of another version. */
        SUBSCRIPTION_WAITING,
        /** A subscription's position is past the end of the log. */
        SUBSCRIPTION_PAST_END,
        /** A subscription has events to handle, and no node runs it. */
        SUBSCRIPTION_NOT_RUNNING,
        /** A subscription went past events before a version that wants them had started. */
        EVENTS_MISSED,
        /** A subscription has parked events. */
        EVENTS_PARKED;

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
