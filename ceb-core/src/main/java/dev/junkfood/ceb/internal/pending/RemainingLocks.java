package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.concurrent.TimeUnit;

/**
 * Takes the rest of a row's subjects one by one, after they were not all free at once. Waiting for a moment at which they
 * are could take for ever beside other nodes' commands. Everyone takes them in sorted order, so nobody waits in a circle.
 */
public final class RemainingLocks {
    private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(2);

    private final RecordFinder records;
    private final RowFactory rows;
    private final Committer committer;
    private final Leases leases;
    private final Retrier retrier;
    private final Host host;

    public RemainingLocks(
            RecordFinder records, RowFactory rows, Committer committer, Leases leases, Retrier retrier, Host host) {
        this.records = records;
        this.rows = rows;
        this.committer = committer;
        this.leases = leases;
        this.retrier = retrier;
        this.host = host;
    }

    /** Returns the row with all its locks. If the deadline comes first, the row is withdrawn. */
    public Saver.Result take(Saver.Result saved, long deadline) {
        Saver.Result result = saved;
        while (result instanceof Saver.Saved some
                && some.row().locks().size() < some.row().subjects().size()) {
            PendingRow next = rows.withNextLock(some.row());
            try {
                result = leases.holding(
                        some.row(),
                        () -> change(some.row(), next, deadline) ? new Saver.Saved(next) : withdraw(some.row(), next));
            } catch (StoreUnavailableException outage) {
                committer.abandon(some.row());
                committer.abandon(next);
                throw new FateUnknownException(next.id(), outage);
            }
        }
        return result;
    }

    private boolean change(PendingRow held, PendingRow next, long deadline) {
        while (!committer.change(held, rows.renewed(next))) {
            if (host.nanoTime() - deadline >= 0) {
                return false;
            }
            host.pause(PAUSE);
        }
        return true;
    }

    /** A write that timed out may yet land, so both states are undone. If the lease was lost, the row is on record. */
    private Saver.Result withdraw(PendingRow held, PendingRow next) {
        committer.withdraw(held);
        committer.withdraw(next);
        return retrier.retry(attempt -> records.findDurable(RecordKind.COMMAND, held.id()))
                .<Saver.Result>map(Saver.Repeated::new)
                .orElseGet(Saver.Busy::new);
    }
}
