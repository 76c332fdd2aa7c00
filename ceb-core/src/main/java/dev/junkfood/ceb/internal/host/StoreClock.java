package dev.junkfood.ceb.internal.host;

import dev.junkfood.ceb.store.Store;
import java.time.Instant;
import java.util.concurrent.TimeUnit;

/**
 * The store's time, carried forward by this machine's monotonic timer so that reading it costs no round trip. It lags
 * the store by the trip back, so no lease is taken early. The machine's wall clock plays no part.
 */
public final class StoreClock {
    private final Store store;
    private final Host host;
    private volatile long offset;

    public StoreClock(Store store, Host host) {
        this.store = store;
        this.host = host;
        this.offset = measure(store.now(), host);
    }

    public Instant now() {
        return Instant.ofEpochMilli(Math.floorDiv(host.nanoTime() + offset, 1_000_000));
    }

    /** Asks the store, and returns its answer. */
    public Instant refresh() {
        Instant now = store.now();
        offset = measure(now, host);
        return now;
    }

    private static long measure(Instant now, Host host) {
        return TimeUnit.MILLISECONDS.toNanos(now.toEpochMilli()) - host.nanoTime();
    }
}
