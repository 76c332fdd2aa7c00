package dev.junkfood.ceb.internal.host;

import java.util.function.BooleanSupplier;

/** What a bus takes from its machine. Nothing in the bus blocks in any other way, store calls aside. */
public interface Host {
    /** Long enough never to end, and short enough to add to a reading of the clock. */
    long FOREVER = Long.MAX_VALUE / 4;

    long nanoTime();

    long randomLong();

    /** Returns a number that no other process will draw. */
    long uniqueLong();

    Thread start(String name, Runnable task);

    void join(Thread thread, long nanos);

    /** Waits for {@link #unpark} or for the time to pass. It may return early. */
    void park(long nanos);

    void unpark(Thread thread);

    /**
     * Parks until the condition holds or the time is up, and returns whether it holds. An interrupt is kept for the
     * caller, and ends the wait only if the condition looks at it.
     */
    default boolean await(BooleanSupplier condition, long nanos) {
        long deadline = nanoTime() + nanos;
        boolean interrupted = false;
        try {
            while (!condition.getAsBoolean()) {
                long left = deadline - nanoTime();
                if (left <= 0) {
                    return false;
                }
                interrupted |= Thread.interrupted();
                park(left);
            }
            return true;
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** Waits for a random time between half of this and all of it, so that rivals fall out of step. */
    default void pause(long nanos) {
        await(() -> false, jittered(nanos));
    }

    default long jittered(long amount) {
        return amount - Math.floorMod(randomLong(), amount / 2 + 1);
    }
}
