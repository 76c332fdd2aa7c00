package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.message.Ids;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.RecordKind;
import java.util.function.Supplier;

/** Makes the sends of one command from another safe to repeat, in a rerun of the parent or after an outage. */
public final class NestedSends {
    private final RecordFinder finder;
    private final Retrier retrier;

    public NestedSends(RecordFinder finder, Retrier retrier) {
        this.finder = finder;
        this.retrier = retrier;
    }

    /**
     * Returns the request with its id; unchanged if no command sends it, or if it has an id.
     *
     * @throws IllegalStateException if it would wait for a subject that one of its causes holds
     */
    CommandRequest withDerivedId(CommandRequest request) {
        Attempt parent = request.parent();
        String subject = request.subject();
        if (parent != null && subject != null && !request.queued() && parent.holds(subject)) {
            throw new IllegalStateException(
                    "The command " + request.type().name + " is sent from a command that holds its subject \"" + subject
                            + "\", so it would wait for itself. Send an event instead, or queue it with a time to run.");
        }
        if (parent == null || request.hasGivenId()) {
            return request;
        }
        String key = parent.keyOfNext(request.type().name, subject);
        // A send that failed had no effect, so the rerun gets a new id for it.
        for (int generation = 0; ; generation++) {
            String id = Ids.derive(parent.command(), generation + " " + key);
            if (!parent.mayBeRerun() || !retrier.retryThroughOutage(() -> hasFailed(id))) {
                return request.withId(id);
            }
        }
    }

    /** Runs a send. A nested one is repeated through an outage, which would otherwise fail its parent for good. */
    SendResult run(CommandRequest request, Supplier<SendResult> send) {
        return request.parent() == null ? send.get() : retrier.retryThroughOutage(send);
    }

    private boolean hasFailed(String id) {
        return retrier.retry(attempt -> finder.findDurable(RecordKind.COMMAND, id))
                .flatMap(RecordFinder.Found::command)
                .filter(earlier ->
                        earlier.status() == CommandStatus.FAILED || earlier.status() == CommandStatus.INTERRUPTED)
                .isPresent();
    }
}
