package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Batcher;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.WokenCallers;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Every later write to a row: one conditional update, settled by reading back when its result is not plain. */
public final class Committer {
    private final PendingRows pending;
    private final RecordFinder records;
    private final Retrier retrier;
    private final boolean remote;
    private final Sequencer sequencer;
    private final UnconfirmedWrites unconfirmed;
    private final Batcher<PendingRows.Change, Boolean> updates;

    public Committer(
            Store store,
            Host host,
            Retrier retrier,
            Sequencer sequencer,
            UnconfirmedWrites unconfirmed,
            WokenCallers woken) {
        this.unconfirmed = unconfirmed;
        this.pending = store.pending();
        this.records = new RecordFinder(store);
        this.retrier = retrier;
        this.remote = store.isRemote();
        this.sequencer = sequencer;
        // The store gives only a total. When it is short, each writer checks its own row.
        this.updates = new Batcher<>(
                host, woken, changes -> Collections.nCopies(changes.size(), pending.update(changes) == changes.size()));
    }

    /**
     * Commits the outcome of a running row. Returns false if another node took the row over first.
     *
     * @throws FateUnknownException if the store stays unreachable; the node then goes on trying in the background
     */
    public boolean commit(PendingRow held, PendingRow next) {
        try {
            boolean committed = change(held, next);
            if (committed && next.state() == PendingRow.State.FINISHED && RowFactory.keepsLock(next)) {
                sequencer.sequenceNow(next);
            }
            return committed;
        } catch (FateUnknownException outage) {
            // Precaution: keep trying a commit.
            unconfirmed.addCommit(held, next);
            throw outage;
        }
    }

    /** Undoes a running row that has not been performed: now if the store answers, and otherwise once it is back. */
    public void withdraw(PendingRow unperformed) {
        abandon(unperformed);
        try {
            unconfirmed.settle(unperformed);
        } catch (StoreUnavailableException e) {
            throw new FateUnknownException(unperformed.id(), e);
        }
    }

    /** Gives up a running row that has not been performed. The node undoes it once the store is back. */
    public void abandon(PendingRow unperformed) {
        unconfirmed.abandon(unperformed.id(), List.of(unperformed.token()));
    }

    /**
     * Replaces a row. Returns false if another node changed it first.
     *
     * @throws FateUnknownException if the store stays unreachable
     */
    public boolean change(PendingRow held, PendingRow next) {
        PendingRows.Change change = new PendingRows.Change(held, next, false);
        return next.state() == PendingRow.State.FINISHED ? sequencer.commit(next, () -> write(change)) : write(change);
    }

    private boolean write(PendingRows.Change change) {
        try {
            return retrier.retry(attempt -> (attempt == 0 && remote) ? writeShared(change) : writeAlone(change));
        } catch (StoreUnavailableException e) {
            throw new FateUnknownException(change.next().id(), e);
        }
    }

    private boolean writeShared(PendingRows.Change change) {
        return updates.call(change) || landed(change.next());
    }

    private boolean writeAlone(PendingRows.Change change) {
        // Precaution: repeat a write before reading it back. Once it is acknowledged, a read tells the truth.
        boolean applied = pending.update(List.of(change)) == 1;
        return applied || landed(change.next());
    }

    private boolean landed(PendingRow next) {
        Optional<PendingRow> row = records.row(next.id());
        if (row.isPresent() && next.token().equals(row.get().fields().get("token"))) {
            return true;
        }
        return next.state() == PendingRow.State.FINISHED
                && records.sequenced(RecordFinder.kindOf(next), next.id())
                        .filter(record -> isOutcomeOf(next, record))
                        .isPresent();
    }

    /** Each attempt has one holder, and a takeover records another status, so these two tell whose outcome it is. */
    private static boolean isOutcomeOf(PendingRow next, MessageRecord sequenced) {
        if (sequenced instanceof CommandRecord recorded) {
            CommandRecord own = next.command().orElseThrow();
            return recorded.status() == own.status() && recorded.attempts() == own.attempts();
        }
        return sequenced.createdAt().equals(next.events().get(0).createdAt());
    }
}
