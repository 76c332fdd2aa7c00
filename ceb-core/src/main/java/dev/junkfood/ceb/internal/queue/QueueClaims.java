package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.internal.subject.SubjectLocks;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** Claims one queued row under a lease, and has it performed. */
public final class QueueClaims {
    private static final long SUBJECT_WAIT = TimeUnit.MILLISECONDS.toNanos(250);
    private static final long SUBJECTS_WAIT = TimeUnit.SECONDS.toNanos(2);

    private final PendingRows pending;

    private final SubjectLocks locks;
    private final RowFactory rows;
    private final Committer committer;
    private final Leases leases;
    private final Retrier retrier;
    private final Performer performer;

    public QueueClaims(
            Store store,
            SubjectLocks locks,
            RowFactory rows,
            Committer committer,
            Leases leases,
            Retrier retrier,
            Performer performer) {
        this.pending = store.pending();

        this.locks = locks;
        this.rows = rows;
        this.committer = committer;
        this.leases = leases;
        this.retrier = retrier;
        this.performer = performer;
    }

    /** Returns what came of it, or nothing if its subject is busy or another row or node came first. */
    Optional<Performer.Performed> claimAndPerform(PendingRow queued) {
        try (SubjectLocks.Lock lock =
                locks.tryLock(queued.subjects(), queued.subjects().size() > 1 ? SUBJECTS_WAIT : SUBJECT_WAIT)) {
            if (!lock.isHeld()) {
                return Optional.empty();
            }
            PendingRow claimed = rows.claimed(queued);
            return leases.holding(
                    claimed, () -> claim(queued, claimed) ? Optional.of(performer.perform(claimed)) : Optional.empty());
        }
    }

    /** Returns whether the row is this worker's to perform. An outage on the way does not spend an attempt. */
    private boolean claim(PendingRow queued, PendingRow claimed) {
        try {
            if (!committer.change(queued, claimed)) {
                return false;
            }

            // An earlier row may have been running when this one was found. Under the lock the answer is sure.
            // Precaution: check the subject's queue under its lock.
            if (retrier.retry(attempt -> !DueRowFinder.isInTurn(pending, queued))) {
                committer.change(claimed, rows.unclaimed(claimed));
                return false;
            }
            return true;
        } catch (StoreUnavailableException outage) {
            // Precaution: undo a claim that is in doubt.
            committer.abandon(claimed);
            throw outage;
        }
    }
}
