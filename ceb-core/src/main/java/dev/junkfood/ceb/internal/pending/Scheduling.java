package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowEffects;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.Store;
import java.time.Instant;
import java.util.List;
import java.util.function.Consumer;

/**
 * Queues and cancels the commands that a commit names, for whichever node sequences it. That may happen twice: a command
 * that is queued again after it has finished is dropped when it is claimed.
 */
public final class Scheduling implements RowEffects {
    private final PendingRows pending;
    private final RecordFinder records;
    private final RowValidator validator;
    private final RowFactory rows;
    private final Consumer<Instant> onQueued;

    /** {@code onQueued} is told the due time of each command that is queued. */
    public Scheduling(Store store, RowValidator validator, RowFactory rows, Consumer<Instant> onQueued) {
        this.pending = store.pending();
        this.records = new RecordFinder(store);
        this.validator = validator;
        this.rows = rows;
        this.onQueued = onQueued;
    }

    static boolean isNeededBy(PendingRow finished) {
        return finished.command()
                .filter(command ->
                        !command.scheduled().isEmpty() || !command.cancels().isEmpty())
                .isPresent();
    }

    @Override
    public void apply(List<PendingRow> sequenced) {
        List<QueuedCommand> scheduled = sequenced.stream()
                .flatMap(row -> Documents.list(row.fields(), "schedules").stream())
                .map(QueuedCommand::read)
                .toList();
        if (!scheduled.isEmpty()) {
            List<PendingRow> queued = scheduled.stream().map(rows::queued).toList();
            pending.insert(queued);
            // A slow node must not leave personal values in the queue after their command was discarded and erased.
            records.dropReturned(queued.stream()
                    .filter(row -> PersonalValues.hasAny(Documents.document(row.fields(), "command")))
                    .toList());
        }
        for (PendingRow row : sequenced) {
            row.command().ifPresent(command -> command.cancels().forEach(id -> cancel(id, command)));
        }
        scheduled.forEach(command -> onQueued.accept(command.due()));
    }

    /** Gives up only on a state that no crash can undo, since nobody tries again once the canceller's row is deleted. */
    private void cancel(String id, CommandRecord canceller) {
        Reason why = new Reason(
                "Cancelled", "The command " + canceller.type() + " \"" + canceller.id() + "\" cancelled it.");
        while (records.findDurable(RecordKind.COMMAND, id).orElse(null) instanceof RecordFinder.Pending found
                && isWaiting(found.row())) {
            if (pending.update(List.of(new PendingRows.Change(
                            found.row(), rows.finished(found.row(), CommandStatus.DISCARDED, why), false)))
                    == 1) {
                return;
            }
        }
    }

    private boolean isWaiting(PendingRow row) {
        return validator.isValid(row)
                && (row.state() == PendingRow.State.QUEUED || row.state() == PendingRow.State.DEAD);
    }
}
