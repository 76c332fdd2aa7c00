package dev.junkfood.ceb.queue.internal;

import dev.junkfood.ceb.internal.ledger.Screening;
import dev.junkfood.ceb.internal.node.Interventions;
import dev.junkfood.ceb.internal.node.Node;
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
    private final Node node;
    private final Workers workers;
    private final Interventions interventions;

    public StoredQueue(Node node, Workers workers, Interventions interventions) {
        this.node = node;
        this.workers = workers;
        this.interventions = interventions;
    }

    /** Lists the commands of the sound rows in a state. */
    public static List<CommandRecord> list(Store store, Screening screening, State state, int skip, int limit) {
        if (skip < 0 || limit < 1) {
            throw new IllegalArgumentException(
                    "skip is " + skip + " and limit is " + limit + ", but they must be at least 0 and at least 1.");
        }
        return store.pending().list(state, skip, limit).stream()
                .filter(screening::isSound)
                .flatMap(row -> row.command().stream())
                .toList();
    }

    @Override
    public long size() {
        return node.store.pending().count(State.QUEUED);
    }

    @Override
    public long deadLetterCount() {
        return node.store.pending().count(State.DEAD);
    }

    @Override
    public List<CommandRecord> waiting(int skip, int limit) {
        return list(node.store, node.screening, State.QUEUED, skip, limit);
    }

    @Override
    public List<CommandRecord> deadLetters(int skip, int limit) {
        return list(node.store, node.screening, State.DEAD, skip, limit);
    }

    @Override
    public boolean retry(String commandId, String origin) {
        return change(
                "ceb.dead_letter_retry", commandId, origin, dead -> node.rows.revived(dead, node.clock.refresh()));
    }

    @Override
    public boolean discard(String commandId, String origin) {
        return change(
                "ceb.dead_letter_discard",
                commandId,
                origin,
                dead -> node.rows.finished(dead, CommandStatus.DISCARDED, null));
    }

    private boolean change(String type, String id, String origin, UnaryOperator<PendingRow> change) {
        PendingRow dead = node.patience
                .insist(attempt -> node.records
                        .row(id)
                        .filter(row -> node.screening.isSound(row) && row.state() == State.DEAD)
                        .filter(row -> !node.records.dropReturned(List.of(row)).isEmpty()))
                .orElse(null);
        String correlationId =
                dead == null ? null : dead.command().orElseThrow().correlationId();
        return interventions.record(type, Map.of("dead_letter_id", id), origin, correlationId, () -> {
            boolean changed = dead != null && node.committer.change(dead, change.apply(dead));
            workers.expect(node.clock.now());
            return changed;
        });
    }
}
