package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.OperatorActions;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.queue.CommandQueue;
import dev.junkfood.ceb.queue.SetAsideRow;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRow.State;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The queue in {@code pending}. */
public final class StoredQueue implements CommandQueue {

    private final Store store;
    private final RowValidator validator;
    private final RowFactory rows;
    private final Committer committer;
    private final StoreClock clock;
    private final Retrier retrier;
    private final RecordFinder records;
    private final Leases leases;
    private final LedgerEndReader ledgerEnd;
    private final SetAsideRows setAside;
    private final PendingRows.Performable performable;
    private final Workers workers;
    private final OperatorActions actions;

    public StoredQueue(
            Store store,
            RowValidator validator,
            RowFactory rows,
            Committer committer,
            StoreClock clock,
            Retrier retrier,
            Leases leases,
            LedgerEndReader ledgerEnd,
            SetAsideRows setAside,
            PendingRows.Performable performable,
            Workers workers,
            OperatorActions actions) {
        this.store = store;
        this.validator = validator;
        this.rows = rows;
        this.committer = committer;
        this.clock = clock;
        this.retrier = retrier;
        this.records = new RecordFinder(store);
        this.leases = leases;
        this.ledgerEnd = ledgerEnd;
        this.setAside = setAside;
        this.performable = performable;
        this.workers = workers;
        this.actions = actions;
    }

    /** Lists the commands of the valid rows in a state. */
    public static List<CommandRecord> list(Store store, RowValidator validator, State state, int skip, int limit) {
        checkRange(skip, limit);
        return store.pending().list(state, skip, limit, ReadLimit.LISTING_BYTES).stream()
                .filter(validator::isValid)
                .flatMap(row -> row.command().stream())
                .toList();
    }

    @Override
    public long size() {
        return store.pending().count(State.QUEUED);
    }

    @Override
    public long deadLetterCount() {
        return store.pending().count(State.DEAD);
    }

    @Override
    public List<CommandRecord> waiting(int skip, int limit) {
        return list(store, validator, State.QUEUED, skip, limit);
    }

    @Override
    public List<CommandRecord> deadLetters(int skip, int limit) {
        return list(store, validator, State.DEAD, skip, limit);
    }

    @Override
    public boolean retry(String commandId, String origin) {
        return change(
                "ceb.dead_letter_retry",
                commandId,
                State.DEAD,
                origin,
                dead -> committer.change(dead, rows.revived(dead, clock.refresh())));
    }

    @Override
    public boolean discard(String commandId, String origin) {
        if (find(commandId, State.QUEUED)
                .filter(row -> !performable.includes(row))
                .isPresent()) {
            return cancel(commandId, origin);
        }
        return change("ceb.dead_letter_discard", commandId, State.DEAD, origin, this::finishAsDiscarded);
    }

    @Override
    public boolean cancel(String commandId, String origin) {
        // The commit that scheduled it may not have been applied yet.
        ledgerEnd.current();
        return change("ceb.command_cancel", commandId, State.QUEUED, origin, this::finishAsDiscarded);
    }

    @Override
    public boolean interrupt(String commandId, String origin) {
        return change(
                "ceb.command_interrupt",
                commandId,
                State.RUNNING,
                origin,
                running -> committer.change(running, leases.interrupted(running, Leases.BY_OPERATOR)));
    }

    @Override
    public List<SetAsideRow> setAside(int skip, int limit) {
        checkRange(skip, limit);
        return setAside.list(skip, limit);
    }

    @Override
    public boolean restore(String rowId, String origin) {
        return andLookAgain(setAside.restore(rowId, origin, false));
    }

    @Override
    public boolean restoreUnverified(String rowId, String origin) {
        return andLookAgain(setAside.restore(rowId, origin, true));
    }

    @Override
    public boolean discardSetAside(String rowId, String origin) {
        return andLookAgain(setAside.discard(rowId, origin));
    }

    private boolean finishAsDiscarded(PendingRow row) {
        return committer.change(row, rows.finished(row, CommandStatus.DISCARDED, null));
    }

    private boolean change(String type, String id, State state, String origin, Predicate<PendingRow> change) {
        Optional<PendingRow> found = find(id, state);
        String correlationId = found.flatMap(PendingRow::command)
                .map(CommandRecord::correlationId)
                .orElse(null);
        Map<String, Object> data = Map.of(state == State.DEAD ? "dead_letter_id" : "command_id", id);
        return actions.record(
                type,
                data,
                origin,
                correlationId,
                () -> andLookAgain(found.filter(change).isPresent()));
    }

    private Optional<PendingRow> find(String id, State state) {
        return retrier.retry(attempt -> records.row(id)
                .filter(row -> validator.isValid(row)
                        && row.state() == state
                        && row.command().isPresent())
                .filter(row -> !records.dropReturned(List.of(row)).isEmpty()));
    }

    private boolean andLookAgain(boolean changed) {
        workers.lookAgain();
        return changed;
    }

    private static void checkRange(int skip, int limit) {
        if (skip < 0 || limit < 1) {
            throw new IllegalArgumentException(
                    "skip is " + skip + " and limit is " + limit + ", but they must be at least 0 and at least 1.");
        }
    }
}
