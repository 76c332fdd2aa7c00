package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.node.LogContext;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.internal.node.Reasons;
import dev.junkfood.ceb.internal.subject.Subjects;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Performs a saved command and commits what came of it, for a sender and for a worker alike. */
final class Attempts {
    private final Node node;
    private final Messages messages;
    private final ThreadLocal<@Nullable Performance> current;
    private final Function<Performance, CommandContext> contexts;

    Attempts(
            Node node,
            Messages messages,
            ThreadLocal<@Nullable Performance> current,
            Function<Performance, CommandContext> contexts) {
        this.node = node;
        this.messages = messages;
        this.current = current;
        this.contexts = contexts;
    }

    /**
     * Makes an attempt on a row whose lease the caller holds.
     *
     * @throws FateUnknownException if the store stays unreachable for the commit
     */
    Result make(PendingRow held, MessageClass<BaseCommand> type, Supplier<BaseCommand> instance) {
        CommandRecord record = held.command().orElseThrow();
        List<String> secrets = new ArrayList<>(0);
        LogContext outer = LogContext.enter(record.id(), record.correlationId());
        try {
            BaseCommand command = instance.get();
            if (type.shape.hasSensitive()) {
                secrets.addAll(type.shape.secrets(command));
            }
            Performance performance = new Performance(current, record, history(record), messages, secrets);
            performance.run(command, contexts.apply(performance));
            return commitEvents(held, performance);
        } catch (CommitInDoubt doubt) {
            throw doubt.fate;
        } catch (Refusal refusal) {
            Reason reason = Reasons.of(refusal.code(), refusal.getMessage(), secrets);
            return commit(held, node.rows.finished(held, CommandStatus.REFUSED, reason), List.of(), null);
        } catch (Throwable failure) {
            return fail(held, failure, secrets);
        } finally {
            outer.restore();
        }
    }

    private Subjects.@Nullable Snapshot history(CommandRecord record) {
        String subject = record.subject().orElse(null);
        if (subject == null) {
            return null;
        }
        Subjects.Snapshot snapshot = node.subjects.underLock(subject);
        long expected = record.expectedVersion().orElse(snapshot.version());
        if (expected != snapshot.version()) {
            throw new Refusal(
                    "VersionConflict",
                    "\"" + subject + "\" is at version " + snapshot.version() + ", not " + expected
                            + ". Read it again, and send the command anew if it still applies.");
        }
        return snapshot;
    }

    /** If the store rejects the events outright, that is the command's failure; an outage is not. */
    private Result commitEvents(PendingRow held, Performance performance) {
        try {
            return commit(held, performance.performed(node.rows, held), performance.events(), null);
        } catch (FateUnknownException fate) {
            throw new CommitInDoubt(fate);
        }
    }

    private Result fail(PendingRow held, Throwable failure, List<String> secrets) {
        Reason reason = Reasons.of(failure, secrets);
        PendingRow next = held.dueAt().isPresent()
                ? node.rows.failedAttempt(held, reason, true)
                : node.rows.finished(held, CommandStatus.FAILED, reason);
        try {
            return commit(held, next, List.of(), forCaller(held.id(), failure, reason, secrets));
        } finally {
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
        }
    }

    private Result commit(PendingRow held, PendingRow next, List<BaseEvent> events, @Nullable Throwable failure) {
        return new Result(next, node.committer.change(held, next), events, failure);
    }

    /** Returns an unchecked exception that shows no secret, and that cannot be mistaken for news of the outer send. */
    private static Throwable forCaller(String id, Throwable failure, Reason reason, List<String> secrets) {
        if (Reasons.reveals(failure, secrets)) {
            Throwable scrubbed = new CommandFailedException(id, CommandStatus.FAILED, reason, null);
            scrubbed.setStackTrace(failure.getStackTrace());
            return scrubbed;
        }
        boolean ofTheBus = failure instanceof StoreUnavailableException
                || failure instanceof InvalidSubjectException
                || (failure instanceof BusException && !(failure instanceof InvalidEventException));
        boolean unchecked = failure instanceof RuntimeException || failure instanceof Error;
        return unchecked && !ofTheBus ? failure : new CommandFailedException(id, CommandStatus.FAILED, reason, failure);
    }

    /**
     * What came of an attempt.
     *
     * @param committed false if the lease was lost, so that the row is not what is on record
     * @param failure an unchecked exception, if the attempt failed
     */
    record Result(
            PendingRow row,
            boolean committed,
            List<BaseEvent> events,
            @Nullable Throwable failure) {
        CommandRecord command() {
            return row.command().orElseThrow();
        }
    }

    /** Tells this command's own commit apart from a nested send's, which is only a failure of {@code perform}. */
    private static final class CommitInDoubt extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final FateUnknownException fate;

        CommitInDoubt(FateUnknownException fate) {
            super(null, null, false, false);
            this.fate = fate;
        }
    }
}
