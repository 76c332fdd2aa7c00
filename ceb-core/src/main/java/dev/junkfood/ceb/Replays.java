package dev.junkfood.ceb;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.internal.ledger.Records;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.Optional;

/** Answers a send whose id is already on record. */
final class Replays {
    private final Node node;
    private final Messages messages;

    Replays(Node node, Messages messages) {
        this.node = node;
        this.messages = messages;
    }

    Outcome command(Records.Found earlier, BaseCommand command, CommandRecord sent) {
        checkSound(earlier);
        CommandReport report = report(earlier, sent.id()).orElseThrow(() -> new IdConflictException(sent.id()));
        CommandRecord stored = report.command();
        if (!messages.commands.of(command.getClass()).isSame(stored, sent.data())) {
            throw new IdConflictException(sent.id());
        }
        return switch (stored.status()) {
            case FAILED, INTERRUPTED, DEAD, DISCARDED ->
                throw new CommandFailedException(
                        stored.id(), stored.status(), stored.error().orElse(null), null);
            case RUNNING, QUEUED, PERFORMED, REFUSED -> {
                if (stored.status() == CommandStatus.RUNNING && stored.runAt().isEmpty()) {
                    throw new StillRunningException(stored.id());
                }
                yield Outcome.recorded(
                        command,
                        report,
                        () -> report.events().stream().map(messages::read).toList());
            }
        };
    }

    BaseEvent event(Records.Found earlier, MessageClass<BaseEvent> type, EventRecord sent) {
        checkSound(earlier);
        EventRecord stored;
        if (earlier instanceof Records.Pending pending) {
            PendingRow row = pending.row();
            if (row.command().isPresent()) {
                throw new IdConflictException(sent.id());
            }
            stored = row.events().stream().findFirst().orElseThrow(() -> new StillRunningException(sent.id()));
        } else {
            stored = (EventRecord) ((Records.Sequenced) earlier).record();
        }
        if (!type.isSame(stored, sent.data())) {
            throw new IdConflictException(sent.id());
        }
        return messages.read(stored);
    }

    /** The record may be this very send's, so an outage here must not read as "nothing was saved". */
    private Optional<CommandReport> report(Records.Found earlier, String id) {
        try {
            return node.patience.insist(attempt -> node.records.report(earlier, node.screening));
        } catch (StoreUnavailableException e) {
            throw new FateUnknownException(id, e);
        }
    }

    private void checkSound(Records.Found earlier) {
        if (earlier instanceof Records.Pending pending && !node.screening.isSound(pending.row())) {
            throw new DamagedRecordException(
                    pending.row().id(), "its pending row is set aside or wrongly signed", null);
        }
    }
}
