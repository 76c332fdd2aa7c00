package dev.junkfood.ceb.internal.host;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/**
 * Waits by giving way to other threads. When a wait is short that costs less than sleeping and being woken. When the wait
 * is long it wastes the processor, and beside threads that never rest it loses its turn, so it is tried on a few waits,
 * and left off for longer each time that it does not pay. Thread-safe.
 */
final class Yielding {
    static final int MOST_YIELDS = 32;
    static final int TRIAL = 512;
    static final int LONGEST_REST = 64 * TRIAL;
    static final long SLOW_YIELD = TimeUnit.MILLISECONDS.toNanos(2);

    private final Runnable giveWay;
    private final LongSupplier nanoTime;
    private final AtomicInteger waiting = new AtomicInteger();
    private final AtomicInteger tries = new AtomicInteger();
    private final AtomicInteger misses = new AtomicInteger();
    private final AtomicInteger resting = new AtomicInteger();
    private final AtomicInteger lastRest = new AtomicInteger();

    Yielding(Runnable giveWay, LongSupplier nanoTime) {
        this.giveWay = giveWay;
        this.nanoTime = nanoTime;
    }

    /** Returns once the condition holds, or sooner. */
    void until(BooleanSupplier condition) {
        if (resting.get() > 0) {
            resting.decrementAndGet();
            return;
        }
        waiting.incrementAndGet();
        try {
            if (!endsSoon(condition)) {
                misses.incrementAndGet();
            }
        } finally {
            waiting.decrementAndGet();
        }
        if (tries.incrementAndGet() % TRIAL == 0) {
            boolean paid = misses.getAndSet(0) <= TRIAL / 2;
            resting.set(lastRest.updateAndGet(last -> paid ? 0 : Math.min(Math.max(TRIAL, 4 * last), LONGEST_REST)));
        }
    }

    /** Gives way once, if any thread is waiting in this manner. */
    void letWaitersRun() {
        if (waiting.get() > 0) {
            giveWay.run();
        }
    }

    private boolean endsSoon(BooleanSupplier condition) {
        long before = nanoTime.getAsLong();
        for (int yields = 0; !condition.getAsBoolean(); yields++) {
            if (yields == MOST_YIELDS) {
                return false;
            }
            giveWay.run();
            long after = nanoTime.getAsLong();
            if (after - before > SLOW_YIELD) {
                return false;
            }
            before = after;
        }
        return true;
    }
}
