package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The writes that an outage left in doubt after their senders gave up. The node settles them once the store is back, so
 * that nothing is recorded as interrupted while the node lives: it repeats each commit, and it undoes each insert or
 * claim that no {@code perform} followed. Thread-safe.
 */
public final class UnconfirmedWrites {
    private static final Logger LOG = LoggerFactory.getLogger(UnconfirmedWrites.class);
    private static final int MOST_ROWS = 10_000;
    private static final int MOST_TOKENS = 10 * MOST_ROWS;
    private static final long MOST_BYTES = 16 << 20;
    private static final int BATCH = 200;

    private final PendingRows pending;
    private final RowValidator validator;
    private final RowFactory rows;
    private final Host host;
    private final Duration outageWait;

    /** By the token of the running row. */
    private final Map<String, WaitingCommit> commits = new LinkedHashMap<>();

    /** The tokens of running rows that nobody will perform. They outlast the outage, since a write may land late. */
    private final Set<String> abandonedTokens = new LinkedHashSet<>();

    /** The ids of abandoned rows that have not been looked for yet. */
    private final Set<String> abandonedIds = new LinkedHashSet<>();

    private long commitBytes;
    private volatile boolean full;

    public UnconfirmedWrites(Store store, RowValidator validator, RowFactory rows, Host host, Duration outageWait) {
        this.pending = store.pending();
        this.validator = validator;
        this.rows = rows;
        this.host = host;
        this.outageWait = outageWait;
    }

    /**
     * Keeps memory bounded, by refusing new work rather than by dropping an outcome.
     *
     * @throws StoreUnavailableException if too many writes are waiting for the store
     */
    void checkRoom() {
        if (full) {
            throw new StoreUnavailableException(
                    "The store has yet to confirm many earlier writes, so this node takes no more. Send it again once the store is back.",
                    null);
        }
    }

    synchronized void addCommit(PendingRow held, PendingRow next) {
        WaitingCommit commit = new WaitingCommit(
                new PendingRows.Change(held, next, false), Fields.bytes(next.fields()), host.nanoTime());
        commits.put(held.token(), commit);
        commitBytes += commit.bytes();
        updateFull();
    }

    /** Notes that the row with this id, if it is running under one of these tokens, will never be performed. */
    synchronized void abandon(String id, List<String> tokens) {
        abandonedIds.add(id);
        abandonedTokens.addAll(tokens);
        while (abandonedTokens.size() > MOST_TOKENS) {
            abandonedTokens.remove(abandonedTokens.iterator().next());
        }
        updateFull();
    }

    /** Settles every write that is waiting, and returns whether there was one. */
    public boolean settleAll() {
        boolean any = false;
        for (List<WaitingCommit> batch = first(commits.values()); !batch.isEmpty(); batch = first(commits.values())) {
            repeat(batch);
            any = true;
        }
        for (List<String> ids = first(abandonedIds); !ids.isEmpty(); ids = first(abandonedIds)) {
            pending.find(ids).forEach(this::settle);
            lookedFor(ids);
            any = true;
        }
        return any;
    }

    /** Commits or undoes a stored row if it waits for this node, and returns whether it did. */
    boolean settle(PendingRow stored) {
        Object token = stored.fields().get("token");
        WaitingCommit commit;
        boolean abandoned;
        synchronized (this) {
            commit = commits.get(token);
            abandoned = abandonedTokens.contains(token);
        }
        if ((commit == null && !abandoned)
                || !validator.isValid(stored)
                || stored.state() != PendingRow.State.RUNNING) {
            return false;
        }
        if (commit != null) {
            repeat(List.of(commit));
        } else {
            undo(stored);
        }
        return true;
    }

    /** Gives up the commits that have waited for longer than an outage may last. */
    void dropExpired() {
        List<WaitingCommit> expired;
        synchronized (this) {
            expired = commits.values().stream()
                    .takeWhile(commit -> host.nanoTime() - commit.since() > outageWait.toNanos())
                    .toList();
        }
        if (!expired.isEmpty()) {
            remove(expired);
            LOG.error(
                    "The store has been unavailable for over {} s, so {} commands that were waiting to commit will be recorded as"
                            + " interrupted. To wait longer, raise outageWait.",
                    outageWait.toSeconds(),
                    expired.size());
        }
    }

    /** A queued command goes back to its place with its attempt unspent. Any other was never begun, and leaves no record. */
    private void undo(PendingRow stored) {
        if (stored.dueAt().isEmpty()) {
            pending.delete(List.of(stored));
        } else {
            pending.update(List.of(new PendingRows.Change(stored, rows.unclaimed(stored), false)));
        }
    }

    /** Once the write is acknowledged, each commit has landed or has lost its lease. Either way the store has the answer. */
    private void repeat(List<WaitingCommit> batch) {
        try {
            pending.update(batch.stream().map(WaitingCommit::change).toList());
            remove(batch);
        } catch (DamagedRecordException rejected) {
            List<WaitingCommit> named = batch.stream()
                    .filter(commit -> commit.change().next().id().equals(rejected.id()))
                    .toList();
            remove(named.isEmpty() ? batch : named);
            LOG.error(
                    "The store rejects the commit of {}, which will be recorded as interrupted.",
                    rejected.id(),
                    rejected);
        }
    }

    private synchronized <T> List<T> first(Collection<T> waiting) {
        return waiting.stream().limit(BATCH).toList();
    }

    private synchronized void remove(List<WaitingCommit> settled) {
        for (WaitingCommit commit : settled) {
            if (commits.remove(commit.change().expected().token()) != null) {
                commitBytes -= commit.bytes();
            }
        }
        updateFull();
    }

    private synchronized void lookedFor(List<String> ids) {
        ids.forEach(abandonedIds::remove);
        updateFull();
    }

    private void updateFull() {
        full = commits.size() + abandonedIds.size() >= MOST_ROWS || commitBytes >= MOST_BYTES;
    }

    private record WaitingCommit(PendingRows.Change change, long bytes, long since) {}
}
