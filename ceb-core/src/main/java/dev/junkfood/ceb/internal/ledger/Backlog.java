package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.store.PendingRow;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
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

    boolean isHalfFull() {
        return ownRows.get() >= MOST_ROWS / 2 || ownBytes.get() >= MOST_BYTES / 2;
    }

    /** Takes in the commits so far. They are known from before the scan that follows. */
    long beginRound() {
        round++;
        for (Known commit = commits.poll(); commit != null; commit = commits.poll()) {
            Known seen = byId.put(commit.row.id(), commit);
            commit.round = seen == null ? round : seen.round;
            release(seen);
        }
        return round;
    }

    /** Notes this round's scan, and returns what is known of each of its rows. */
    List<Known> addSeen(List<PendingRow> scan) {
        List<Known> shown = new ArrayList<>(scan.size());
        for (PendingRow row : scan) {
            Known known = get(row);
            if (known == null) {
                known = new Known(row, false, 0);
                known.round = round;
                release(byId.remove(row.id()));
                byId.put(row.id(), known);
            }
            known.scanned = row;
            known.scannedIn = round;
            shown.add(known);
        }
        return shown;
    }

    /** Returns whether a row was known when this round's scan began. */
    boolean wasKnown(Known known) {
        return known.own || known.round < round;
    }

    /** Returns what is known of this very row, and not of another with its id. */
    @Nullable
    Known get(PendingRow row) {
        Known known = byId.get(row.id());
        return known != null && sameToken(known.row, row) ? known : null;
    }

    /** Returns those of the oldest known rows that this round's scan did not show. */
    List<PendingRow> missing(int amongOldest) {
        return byId.values().stream()
                .limit(amongOldest)
                .filter(known -> known.scannedIn != round)
                .map(known -> known.row)
                .toList();
    }

    /** Returns whether one of this node's commits is still waiting. */
    boolean holds(PendingRow commit) {
        return get(commit) != null || commits.stream().anyMatch(known -> sameToken(known.row, commit));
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

    /** A known row. This node's own is whole, and needs no reading back and no validation. */
    static final class Known {
        final PendingRow row;
        final boolean own;
        final long foreignPagesAtCommit;
        long round;

        /** As the last scan showed it: with its stamps, and perhaps little else. */
        PendingRow scanned;

        long scannedIn;

        Known(PendingRow row, boolean own, long foreignPagesAtCommit) {
            this.row = row;
            this.scanned = row;
            this.own = own;
            this.foreignPagesAtCommit = foreignPagesAtCommit;
        }
    }
}
