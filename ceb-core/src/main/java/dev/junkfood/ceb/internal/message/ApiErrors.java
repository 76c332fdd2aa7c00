package dev.junkfood.ceb.internal.message;

import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.Reason;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Makes and recognises the exceptions of {@code dev.junkfood.ceb}. That package depends on the internal ones, so they
 * cannot name its types, and its exceptions have no public constructors.
 */
public interface ApiErrors {
    RuntimeException unknownType(String message);

    RuntimeException limitExceeded(String message);

    RuntimeException invalidSubject(String message);

    RuntimeException idConflict(String id);

    RuntimeException stillRunning(String id);

    RuntimeException subjectBusy(String message);

    RuntimeException commandFailed(String id, CommandStatus status, @Nullable Reason error, @Nullable Throwable cause);

    /** Returns the code and the message, if this is a refusal. */
    Optional<Reason> refusalIn(Throwable thrown);

    /** Returns whether a sender would take this exception as news of its own send, such as "nothing was saved". */
    boolean describesASend(Throwable thrown);
}
