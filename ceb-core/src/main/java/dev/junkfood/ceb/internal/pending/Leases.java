package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** Renews the leases that this node holds, and takes over those that other nodes have let run out. */
public final class Leases {
    private static final int BATCH = 200;
    private static final long LONGEST_TICK = TimeUnit.SECONDS.toNanos(2);
    public static final Reason INTERRUPTED = new Reason(
            "Interrupted", "Its lease ran out before it committed: the process died, stalled or lost the store.");

    private final PendingRows pending;
    private final RecordFinder records;
    private final RowValidator validator;
    private final RowFactory rows;
    private final StoreClock clock;
    private final long tick;
    private final Map<String, PendingRow> held = new ConcurrentHashMap<>();
    private final List<Runnable> otherRenewals = new CopyOnWriteArrayList<>();

    public Leases(Store store, RowValidator validator, RowFactory rows, StoreClock clock, Duration lease) {
        this.pending = store.pending();
        this.records = new RecordFinder(store);
        this.validator = validator;
        this.rows = rows;
        this.clock = clock;
        this.tick = Math.min(lease.toNanos() / 4, LONGEST_TICK);
    }

    public void hold(PendingRow row) {
        held.put(row.token(), row);
    }

    public void release(PendingRow row) {
        held.remove(row.token());
    }

    /** Returns a name for the holder of a subscription, which no other node has. */
    public String newHolder() {
        return rows.newToken();
    }

    /** Returns when a lease that starts now ends. */
    public Instant leaseEnd() {
        return rows.leaseEnd();
    }

    /** Runs this on every tick too. */
    public void alsoRenew(Runnable renewal) {
        otherRenewals.add(renewal);
    }

    public void stopRenewing(Runnable renewal) {
        otherRenewals.remove(renewal);
    }

    /** One tick, as a {@link Loop.Job}. */
    public long step(boolean forced) {
        Instant now = clock.refresh();
        List<PendingRows.Change> renewals = held.values().stream()
                .map(row -> new PendingRows.Change(row, rows.renewed(row), false))
                .toList();
        if (!renewals.isEmpty()) {
            pending.update(renewals);
        }
        otherRenewals.forEach(Runnable::run);
        List<PendingRow> expired = pending.expired(now, BATCH);
        List<PendingRows.Change> takeovers =
                records
                        .dropReturned(expired.stream()
                                .filter(validator::validOrSetAside)
                                .toList())
                        .stream()
                        .flatMap(row -> takeOver(row).stream())
                        .toList();
        int taken = takeovers.isEmpty() ? 0 : pending.update(takeovers);
        return taken > 0 ? 0 : tick;
    }

    /** The new token fences the former holder, and naming the lease lets a renewal that came first win. */
    private Optional<PendingRows.Change> takeOver(PendingRow row) {
        if (row.command().isEmpty()) {
            pending.delete(List.of(row));
            return Optional.empty();
        }
        PendingRow next = row.dueAt().isPresent()
                ? rows.failedAttempt(row, INTERRUPTED, false)
                : rows.finished(row, CommandStatus.INTERRUPTED, INTERRUPTED);
        return Optional.of(new PendingRows.Change(row, next, true));
    }
}
