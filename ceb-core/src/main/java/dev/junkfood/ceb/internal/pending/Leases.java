package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Renews the leases that this node holds, and takes over those that other nodes have let run out. */
public final class Leases {
    private static final int BATCH = 200;
    private static final long LONGEST_TICK = TimeUnit.SECONDS.toNanos(2);
    public static final Reason INTERRUPTED = new Reason(
            "Interrupted", "Its lease ran out before it committed: the process died, stalled or lost the store.");

    public static final Reason BY_OPERATOR = new Reason("Interrupted", "An operator ended it before it committed.");

    private final Store store;
    private final PendingRows pending;
    private final RecordFinder records;
    private final RowValidator validator;
    private final RowFactory rows;
    private final StoreClock clock;
    private final UnconfirmedWrites unconfirmed;
    private final TakeoverTimer timer;
    private final Duration lease;
    private final Duration halfLease;
    private final long tick;
    private final Map<String, Held> held = new ConcurrentHashMap<>();
    private final List<Runnable> otherRenewals = new CopyOnWriteArrayList<>();

    public Leases(
            Store store,
            RowValidator validator,
            RowFactory rows,
            StoreClock clock,
            UnconfirmedWrites unconfirmed,
            Host host,
            Duration lease) {
        this.store = store;
        this.unconfirmed = unconfirmed;
        this.lease = lease;
        this.halfLease = lease.dividedBy(2);
        this.pending = store.pending();
        this.records = new RecordFinder(store);
        this.validator = validator;
        this.rows = rows;
        this.clock = clock;
        this.tick = Math.min(lease.toNanos() / 4, LONGEST_TICK);
        this.timer = new TakeoverTimer(host, lease.toNanos(), tick);
    }

    /** Keeps a running row's lease renewed while the calling thread does the work. */
    public <T> T holding(PendingRow row, Supplier<T> work) {
        held.put(row.token(), new Held(row, Thread.currentThread(), clock.now()));
        try {
            return work.get();
        } finally {
            held.remove(row.token());
        }
    }

    /** Returns a name for the holder of a subscription, which no other node has. */
    public String newHolder() {
        return rows.newToken();
    }

    public Duration length() {
        return lease;
    }

    /** Returns the commands that this node has been performing for a long time. */
    public List<Held> heldLongerThan(Duration time) {
        Instant since = clock.now().minus(time);
        return held.values().stream()
                .filter(each -> each.since().isBefore(since))
                .toList();
    }

    /** Returns what a running row becomes when its attempt is ended from outside. */
    public PendingRow interrupted(PendingRow running, Reason why) {
        return running.dueAt().isPresent()
                ? rows.failedAttempt(running, why, false)
                : rows.finished(running, CommandStatus.INTERRUPTED, why);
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

    /** Returns whether a running row's holder has missed its renewals, so that it is dead or has lost the store. */
    public boolean isOverdue(PendingRow running) {
        return endsBy(running, clock.now().plus(halfLease));
    }

    /** One tick, as a {@link Loop.Job}. */
    public long step(boolean forced) {
        try {
            Instant now = clock.refresh();
            renew();

            boolean settled = unconfirmed.settleAll();
            otherRenewals.forEach(Runnable::run);
            return (takeOverExpired(now, forced) || settled) ? 0 : tick;
        } catch (StoreUnavailableException e) {
            timer.storeFailed();
            unconfirmed.dropExpired();
            throw e;
        }
    }

    private void renew() {
        List<PendingRows.Change> renewals = held.values().stream()
                .map(each -> new PendingRows.Change(each.row(), rows.renewed(each.row()), false))
                .toList();
        if (!renewals.isEmpty() && pending.update(renewals) < renewals.size()) {
            heldLongerThan(lease).forEach(this::interruptIfEndedByOperator);
        }
    }

    /** The thread of a command that hangs would otherwise keep its subject on this node. */
    private void interruptIfEndedByOperator(Held running) {
        boolean ended = records.find(RecordKind.COMMAND, running.row().id())
                .flatMap(RecordFinder.Found::command)
                .filter(command -> command.status() != CommandStatus.RUNNING
                        || command.attempts()
                                != running.row().command().orElseThrow().attempts())
                .flatMap(CommandRecord::error)
                .filter(BY_OPERATOR::equals)
                .isPresent();
        if (ended) {
            held.computeIfPresent(running.row().token(), (token, still) -> {
                still.thread().interrupt();
                return null;
            });
        }
    }

    /** Returns whether it took any row over. A test that steps by hand has no time to watch a row. */
    private boolean takeOverExpired(Instant now, boolean forced) {
        List<PendingRow> overdue = new ArrayList<>(pending.expired(now.plus(halfLease), BATCH));
        // Precaution: undo a late write. An abandoned insert or claim may land after it was looked for.
        overdue.removeIf(unconfirmed::settle);
        if (!overdue.isEmpty() && !forced) {
            // A server that answers reads may be unable to take the holder's renewals.
            store.flush();
        }
        // Precaution: watch a row before taking it over.
        List<PendingRow> watched = timer.watchedLongEnough(overdue);
        List<PendingRow> expired = (forced ? overdue : watched)
                .stream()
                        .filter(row -> endsBy(row, now) && validator.validOrSetAside(row))
                        .toList();
        List<PendingRows.Change> takeovers = records.dropReturned(expired).stream()
                .flatMap(row -> takeOver(row).stream())
                .toList();
        return !takeovers.isEmpty() && pending.update(takeovers) > 0;
    }

    private static boolean endsBy(PendingRow running, Instant time) {
        return !(running.fields().get("wake_at") instanceof Instant end && end.isAfter(time));
    }

    /** The new token fences the former holder, and naming the lease lets a renewal that came first win. */
    private Optional<PendingRows.Change> takeOver(PendingRow row) {
        if (row.command().isEmpty()) {
            pending.delete(List.of(row));
            return Optional.empty();
        }
        return Optional.of(new PendingRows.Change(row, interrupted(row, INTERRUPTED), true));
    }

    /** A running row, the thread that performs it, and since when. */
    public record Held(PendingRow row, Thread thread, Instant since) {}
}
