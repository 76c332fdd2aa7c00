package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.internal.host.LogContext;
import dev.junkfood.ceb.internal.ledger.KeyCheck;
import dev.junkfood.ceb.internal.message.ApiErrors;
import dev.junkfood.ceb.internal.message.EventCatalog;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Reasons;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.internal.subject.HistoryReader;
import dev.junkfood.ceb.internal.subject.SubjectSetAside;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Performs a saved command and commits what came of it, for a sender and for a worker alike. */
public final class AttemptRunner {
    private final CommandPerformer performer;
    private final HistoryReader histories;
    private final RowFactory rows;
    private final Committer committer;
    private final KeyCheck keys;
    private final EventCatalog catalog;
    private final BooleanSupplier closing;
    private final ApiErrors errors;

    public AttemptRunner(
            CommandPerformer performer,
            HistoryReader histories,
            RowFactory rows,
            Committer committer,
            KeyCheck keys,
            EventCatalog catalog,
            BooleanSupplier closing,
            ApiErrors errors) {
        this.keys = keys;
        this.catalog = catalog;
        this.closing = closing;
        this.performer = performer;
        this.histories = histories;
        this.rows = rows;
        this.committer = committer;
        this.errors = errors;
    }

    /**
     * Reads its subjects' histories, and performs the command. Whatever the command throws is in the attempt.
     *
     * @throws FateUnknownException if the store stays unreachable for the history; the command is then not begun
     */
    Attempt perform(
            PendingRow held,
            MessageClass<Object> type,
            Supplier<Object> instance,
            @Nullable Attempt parent,
            @Nullable CommandRecord firstSend) {
        Attempt attempt = new Attempt(held, parent, firstSend);
        if (!readHistory(attempt)) {
            return attempt;
        }
        LogContext outer = LogContext.enter(held.id(), attempt.command().correlationId());
        try {
            Object command = instance.get();
            attempt.addSecrets(type.mapper.secrets(command));

            Reason conflict = versionConflict(attempt);
            if (conflict == null) {
                performer.perform(command, attempt);
            }
            attempt.end(conflict, null);
        } catch (Throwable thrown) {
            errors.refusalIn(thrown)
                    .ifPresentOrElse(refusal -> attempt.end(refusal, null), () -> attempt.end(null, thrown));
            if (thrown instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
        } finally {
            outer.restore();
        }
        return attempt;
    }

    /**
     * Commits the outcome together with its events.
     *
     * @throws FateUnknownException if the store stays unreachable
     */
    Result commit(Attempt attempt) {
        PendingRow held = attempt.row();
        Attempt.Ending ending = attempt.ending();
        if (ending.failure() != null && held.dueAt().isPresent() && isNotItsOwnFault(attempt, ending.failure())) {
            PendingRow next =
                    rows.putBack(held, attempt.withoutPersonalValues(Reasons.of(ending.failure(), ending.secrets())));
            return new Result(next, committer.commit(held, next), List.of(), ending.failure(), true);
        } else if (ending.failure() != null) {
            return commitFailure(attempt, ending.failure(), ending.secrets());
        } else if (ending.refusal() != null) {
            Reason reason = Reasons.of(ending.refusal().code(), ending.refusal().message(), ending.secrets());
            return write(
                    held,
                    rows.finished(held, CommandStatus.REFUSED, attempt.withoutPersonalValues(reason)),
                    List.of(),
                    null);
        }
        try {
            return write(held, rows.performed(held, ending.commit()), ending.events(), null);
        } catch (FateUnknownException outage) {
            throw outage;
        } catch (RuntimeException | Error rejected) {
            // If the store rejects the events outright, that is the command's failure.
            return commitFailure(attempt, rejected, ending.secrets());
        }
    }

    /** Returns a committed outcome to the sender, or throws the failure that is on record. */
    SendResult answer(Result result) {
        if (!result.committed()) {
            throw errors.commandFailed(
                    result.row().id(), CommandStatus.INTERRUPTED, Leases.INTERRUPTED, result.failure());
        } else if (result.failure() instanceof Error error) {
            throw error;
        } else if (result.failure() instanceof RuntimeException exception) {
            throw exception;
        }
        return new SendResult(new CommandReport(result.command(), result.row().events()), result::events);
    }

    /** Returns false if the history is unreadable, which fails the attempt. An outage does not. */
    private boolean readHistory(Attempt attempt) {
        try {
            attempt.setHistories(histories.underLock(attempt.row().subjects()));
            return true;
        } catch (StoreUnavailableException outage) {
            committer.abandon(attempt.row());
            throw new FateUnknownException(attempt.row().id(), outage);
        } catch (RuntimeException | Error e) {
            if (e instanceof SubjectSetAside && attempt.row().dueAt().isEmpty()) {
                committer.withdraw(attempt.row());
                throw errors.subjectBusy(String.valueOf(e.getMessage()));
            } else if (keys.stopReason().isPresent()) {
                committer.withdraw(attempt.row());
                throw e;
            }
            attempt.end(null, e);
            return false;
        }
    }

    /** The bus is closing, the subject waits for an operator, or only a newer version can read its history. */
    private boolean isNotItsOwnFault(Attempt attempt, Throwable failure) {
        try {
            // Precaution: leave a newer history to a newer node.
            boolean newer = attempt.unreadableEvent()
                    .filter(event -> catalog.read().isFromNewerVersion(event))
                    .isPresent();
            return newer || closing.getAsBoolean() || failure instanceof SubjectSetAside;
        } catch (StoreUnavailableException e) {
            return true;
        }
    }

    private static @Nullable Reason versionConflict(Attempt attempt) {
        for (Map.Entry<String, Long> expected :
                attempt.command().expectedVersions().entrySet()) {
            long version = attempt.history(expected.getKey()).version();
            if (version != expected.getValue()) {
                return new Reason(
                        "VersionConflict",
                        "\"" + expected.getKey() + "\" is at version " + version + ", not " + expected.getValue()
                                + ". Read it again, and send the command anew if it still applies.");
            }
        }
        return null;
    }

    private Result commitFailure(Attempt attempt, Throwable failure, List<String> secrets) {
        PendingRow held = attempt.row();
        Reason reason = attempt.withoutPersonalValues(Reasons.of(failure, secrets));
        PendingRow next = held.dueAt().isPresent()
                ? rows.failedAttempt(held, reason, true)
                : rows.finished(held, CommandStatus.FAILED, reason);
        return write(held, next, List.of(), forSender(held.id(), failure, reason, secrets));
    }

    /** Returns an unchecked exception that shows no secret, and that cannot be mistaken for news of the outer send. */
    private Throwable forSender(String id, Throwable failure, Reason reason, List<String> secrets) {
        if (Reasons.reveals(failure, secrets)) {
            Throwable scrubbed = errors.commandFailed(id, CommandStatus.FAILED, reason, null);
            scrubbed.setStackTrace(failure.getStackTrace());
            return scrubbed;
        }
        boolean unchecked = failure instanceof RuntimeException || failure instanceof Error;
        return unchecked && !errors.describesASend(failure)
                ? failure
                : errors.commandFailed(id, CommandStatus.FAILED, reason, failure);
    }

    private Result write(PendingRow held, PendingRow next, List<Object> events, @Nullable Throwable failure) {
        return new Result(next, committer.commit(held, next), events, failure, false);
    }

    /**
     * What came of an attempt.
     *
     * @param committed false if the lease was lost, so that the row is not what is on record
     * @param failure an unchecked exception, if the attempt failed
     * @param putBack whether a queued command is back in the queue with the attempt not counted against it
     */
    record Result(
            PendingRow row,
            boolean committed,
            List<Object> events,
            @Nullable Throwable failure,
            boolean putBack) {
        CommandRecord command() {
            return row.command().orElseThrow();
        }
    }
}
