package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.store.PendingRow;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Tells a dead holder from a store that was away. A lease that has run out proves nothing by itself, since nobody can
 * renew during an outage, and a failover can undo renewals. So a row is taken over only after this node has watched it
 * go unrenewed while the store took writes. One thread at a time may use it.
 */
final class TakeoverTimer {
    private final Host host;
    private final long lease;
    private final long tick;

    /** For how long the store has been seen to work. A tick adds at most its own length, so a stall adds nothing. */
    private long uptime;

    private Map<Lease, Long> firstSeen = Map.of();
    private long notBefore;
    private long lastTick;
    private boolean failedSince;

    TakeoverTimer(Host host, long lease, long tick) {
        this.host = host;
        this.lease = lease;
        this.tick = tick;
        this.lastTick = host.nanoTime();
    }

    void storeFailed() {
        failedSince = true;
    }

    /** Notes a tick that reached the store, and returns those of its overdue rows that have been watched long enough. */
    List<PendingRow> watchedLongEnough(List<PendingRow> overdue) {
        long gap = host.nanoTime() - lastTick;
        lastTick += gap;
        uptime += Math.min(gap, tick);
        if (failedSince && gap > lease / 2) {
            // The other nodes may take longer than this one to find the store again.
            notBefore = uptime + lease;
        }
        failedSince = false;

        Map<Lease, Long> seen = new HashMap<>();
        List<PendingRow> watched = new ArrayList<>();
        for (PendingRow row : overdue) {
            Lease unrenewed =
                    new Lease(row.id(), row.fields().get("token"), row.fields().get("wake_at"));
            long since = firstSeen.getOrDefault(unrenewed, uptime);
            seen.put(unrenewed, since);
            if (uptime - since >= lease / 2 && uptime >= notBefore) {
                watched.add(row);
            }
        }
        firstSeen = seen;
        return watched;
    }

    private record Lease(
            String id, @Nullable Object token, @Nullable Object end) {}
}
