package dev.junkfood.ceb;

import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.Reason;
import org.jspecify.annotations.Nullable;

/**
 * A command is on record with no events. An unchecked exception from {@code perform} reaches the sender as it is; this
 * one is thrown when a failure is replayed, when the command was interrupted, and in place of an exception that is
 * checked, shows a sensitive value, or came from a nested send.
 */
public final class CommandFailedException extends BusException {
    private static final long serialVersionUID = 1L;

    /** The command's id. */
    private final String id;
    /** How it ended. */
    private final CommandStatus status;

    CommandFailedException(String id, CommandStatus status, @Nullable Reason error, @Nullable Throwable cause) {
        super(
                "The command \"" + id + "\" is on record as " + status
                        + (error == null ? "." : ". " + error.code() + ": " + error.message())
                        + (status == CommandStatus.INTERRUPTED
                                ? " It has no events, and this id stays interrupted: send it again with a new id."
                                : ""),
                cause);
        this.id = id;
        this.status = status;
    }

    /** Returns the command's id. */
    public String id() {
        return id;
    }

    /** Returns {@code FAILED}, {@code INTERRUPTED}, {@code DEAD} or {@code DISCARDED}. */
    public CommandStatus status() {
        return status;
    }
}
