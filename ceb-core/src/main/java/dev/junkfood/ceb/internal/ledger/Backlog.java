package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.store.PendingRow;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * The rows that this node knows to be finished but not sequenced: its own commits, and what its scans have seen. Any
 * thread may add a commit; the rest is for the thread that holds the sequencer.
 */
final class Backlog {
    private static final int MOST_ROWS = 5_000;
    private static final long MOST_BYTES = 16 << 20;

    private final Queue<Known> commits = new ConcurrentLinkedQueue<>();
    private final Map<String, Known> byId = new LinkedHashMap<>();
    private final AtomicInteger ownRows = new AtomicInteger();
    private final AtomicLong ownBytes = new AtomicLong();
    private long round;

    /** Returns how many commits of this node are now waiting. */
    int addCommit(PendingRow row, long foreignPages) {
        ownBytes.addAndGet(bytes(row));
        int waiting = ownRows.incrementAndGet();
        commits.add(new Known(row, true, foreignPages));
        return waiting;
    }

    int ownRows() {
        return ownRows.get();
    }

    boolean isFull() {
        return ownRows.get() >= MOST_ROWS || ownBytes.get() >= MOST_BYTES;
    }

    /** Takes in the commits so far. They are known from before the scan that follows. */
    long beginRound() {
        round++;
        for (Known commit = commits.poll(); commit != null; commit = commits.poll()) {
            Known seen = byId.get(commit.row.id());
            commit.round = seen == null ? round : seen.round;
            release(byId.put(commit.row.id(), commit));
        }
        return round;
    }

    void addSeen(List<PendingRow> scan) {
        for (PendingRow row : scan) {
            if (get(row) == null) {
                Known seen = new Known(row, false, 0);
                seen.round = round;
                release(byId.remove(row.id()));
                byId.put(row.id(), seen);
            }
        }
    }

    /** Returns what is known of this very row, and not of another with its id. */
    @Nullable
    Known get(PendingRow row) {
        Known known = byId.get(row.id());
        return known != null && sameToken(known.row, row) ? known : null;
    }

    /** Returns the oldest known rows that a scan did not show. */
    List<PendingRow> missingFrom(List<PendingRow> scan, int limit) {
        Set<String> shown = new HashSet<>();
        scan.forEach(row -> shown.add(row.id()));
        return byId.values().stream()
                .limit(scan.size() < limit ? limit + scan.size() : limit / 2)
                .map(known -> known.row)
                .filter(row -> !shown.contains(row.id()))
                .toList();
    }

    void forget(PendingRow row) {
        if (get(row) != null) {
            release(byId.remove(row.id()));
        }
    }

    /** Returns whether any row is left that was known by the end of this round. */
    boolean holdsAnyFrom(long lastRound) {
        return !byId.isEmpty() && byId.values().iterator().next().round <= lastRound;
    }

    static boolean sameToken(PendingRow one, PendingRow other) {
        return Objects.equals(one.fields().get("token"), other.fields().get("token"));
    }

    static long bytes(PendingRow row) {
        return row.fields().get("bytes") instanceof Long bytes ? Math.max(0, Math.min(bytes, MOST_BYTES)) : 0;
    }

    private void release(@Nullable Known known) {
        if (known != null && known.own) {
            ownRows.decrementAndGet();
            ownBytes.addAndGet(-bytes(known.row));
        }
    }

    /** A known row. This node's own is whole, and needs neither reading back nor screening. */
    static final class Known {
        final PendingRow row;
        final boolean own;
        final long foreignPagesAtCommit;
        long round;

        Known(PendingRow row, boolean own, long foreignPagesAtCommit) {
            this.row = row;
            this.own = own;
            this.foreignPagesAtCommit = foreignPagesAtCommit;
        }
    }
}
