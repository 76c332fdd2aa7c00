package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.internal.message.ApiErrors;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Answers a send that saved nothing: with the earlier outcome if its id is on record, and otherwise with the reason. */
public final class Replays {
    private final RecordFinder finder;
    private final RowValidator validator;
    private final Retrier retrier;
    private final Leases leases;
    private final Messages messages;
    private final ApiErrors errors;
    private final Duration subjectWait;

    public Replays(
            RecordFinder finder,
            RowValidator validator,
            Retrier retrier,
            Leases leases,
            Messages messages,
            ApiErrors errors,
            Duration subjectWait) {
        this.finder = finder;
        this.validator = validator;
        this.retrier = retrier;
        this.leases = leases;
        this.messages = messages;
        this.errors = errors;
        this.subjectWait = subjectWait;
    }

    /** What holds the subject may be this id's own first send, and then "nothing was saved" is not true. */
    SendResult afterLockTimeout(CommandRequest request, CommandRecord sent) {
        Optional<RecordFinder.Found> earlier = request.hasGivenId()
                ? retrier.retry(attempt -> finder.findDurable(RecordKind.COMMAND, sent.id()))
                : Optional.empty();
        return notSaved(earlier.<Saver.Result>map(Saver.Repeated::new).orElseGet(Saver.Busy::new), request, sent);
    }

    SendResult notSaved(Saver.Result result, CommandRequest request, CommandRecord sent) {
        if (result instanceof Saver.Repeated repeated) {
            return command(repeated.earlier(), request, sent);
        }
        List<String> subjects = sent.subjects();
        if (subjects.isEmpty()) {
            throw errors.stillRunning(sent.id());
        }
        String busy =
                subjects.size() == 1 ? "The subject \"" + subjects.get(0) + "\"" : "One of the subjects " + subjects;
        throw errors.subjectBusy(busy + " is busy: other commands held it for " + subjectWait.toMillis()
                + " ms. Nothing was saved; send the command again.");
    }

    private SendResult command(RecordFinder.Found earlier, CommandRequest request, CommandRecord sent) {
        checkValid(earlier);
        CommandReport report = report(earlier, sent.id()).orElseThrow(() -> errors.idConflict(sent.id()));
        CommandRecord stored = report.command();
        if (!request.type().isSame(stored, request.command())) {
            throw errors.idConflict(sent.id());
        }
        return switch (stored.status()) {
            case FAILED, INTERRUPTED, DEAD, DISCARDED ->
                throw errors.commandFailed(
                        stored.id(), stored.status(), stored.error().orElse(null), null);
            case RUNNING, QUEUED, PERFORMED, REFUSED -> {
                if (stored.status() == CommandStatus.RUNNING && stored.runAt().isEmpty()) {
                    throw unfinished(earlier, stored.id());
                }
                yield new SendResult(
                        report,
                        () -> report.events().stream().map(messages::read).toList());
            }
        };
    }

    Object event(RecordFinder.Found earlier, MessageClass<Object> type, Object event, EventRecord sent) {
        checkValid(earlier);
        EventRecord stored;
        if (earlier instanceof RecordFinder.Pending pending) {
            PendingRow row = pending.row();
            if (row.command().isPresent()) {
                throw errors.idConflict(sent.id());
            }
            stored = row.events().stream().findFirst().orElseThrow(() -> unfinished(earlier, sent.id()));
        } else {
            stored = (EventRecord) ((RecordFinder.Sequenced) earlier).record();
        }
        if (!type.isSame(stored, event)) {
            throw errors.idConflict(sent.id());
        }
        return messages.read(stored);
    }

    /** A holder that has missed its renewals may yet commit or be found dead, so "still running" would say too much. */
    private RuntimeException unfinished(RecordFinder.Found earlier, String id) {
        return earlier instanceof RecordFinder.Pending pending && leases.isOverdue(pending.row())
                ? new FateUnknownException(id, null)
                : errors.stillRunning(id);
    }

    /** The record may be this very send's, so an outage here must not read as "nothing was saved". */
    private Optional<CommandReport> report(RecordFinder.Found earlier, String id) {
        try {
            return retrier.retry(attempt -> finder.report(earlier, validator));
        } catch (StoreUnavailableException e) {
            throw new FateUnknownException(id, e);
        }
    }

    private void checkValid(RecordFinder.Found earlier) {
        if (earlier instanceof RecordFinder.Pending pending && !validator.isValid(pending.row())) {
            throw new DamagedRecordException(
                    pending.row().id(), "its pending row is set aside or wrongly signed", null);
        }
    }
}
