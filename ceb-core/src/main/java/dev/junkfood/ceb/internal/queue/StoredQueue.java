package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.OperatorActions;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.queue.CommandQueue;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRow.State;
import dev.junkfood.ceb.store.Store;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** The queue in {@code pending}. */
public final class StoredQueue implements CommandQueue {
    private final Store store;
    private final RowValidator validator;
    private final RowFactory rows;
    private final Committer committer;
    private final StoreClock clock;
    private final Retrier retrier;
    private final RecordFinder records;
    private final Workers workers;
    private final OperatorActions actions;

    public StoredQueue(
            Store store,
            RowValidator validator,
            RowFactory rows,
            Committer committer,
            StoreClock clock,
            Retrier retrier,
            Workers workers,
            OperatorActions actions) {
        this.store = store;
        this.validator = validator;
        this.rows = rows;
        this.committer = committer;
        this.clock = clock;
        this.retrier = retrier;
        this.records = new RecordFinder(store);
        this.workers = workers;
        this.actions = actions;
    }

    /** Lists the commands of the valid rows in a state. */
    public static List<CommandRecord> list(Store store, RowValidator validator, State state, int skip, int limit) {
        if (skip < 0 || limit < 1) {
            throw new IllegalArgumentException(
                    "skip is " + skip + " and limit is " + limit + ", but they must be at least 0 and at least 1.");
        }
        return store.pending().list(state, skip, limit).stream()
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
        return change("ceb.dead_letter_retry", commandId, origin, dead -> rows.revived(dead, clock.refresh()));
    }

    @Override
    public boolean discard(String commandId, String origin) {
        return change(
                "ceb.dead_letter_discard",
                commandId,
                origin,
                dead -> rows.finished(dead, CommandStatus.DISCARDED, null));
    }

    private boolean change(String type, String id, String origin, UnaryOperator<PendingRow> change) {
        PendingRow dead = retrier.retry(attempt -> records.row(id)
                        .filter(row -> validator.isValid(row) && row.state() == State.DEAD)
                        .filter(row -> !records.dropReturned(List.of(row)).isEmpty()))
                .orElse(null);
        String correlationId =
                dead == null ? null : dead.command().orElseThrow().correlationId();
        return actions.record(type, Map.of("dead_letter_id", id), origin, correlationId, () -> {
            boolean changed = dead != null && committer.change(dead, change.apply(dead));
            workers.expect(clock.now());
            return changed;
        });
    }
}
