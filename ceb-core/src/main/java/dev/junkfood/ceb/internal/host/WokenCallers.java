package dev.junkfood.ceb.internal.host;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Counts the callers whose batch has ended and whose threads have not yet run again. They need only a processor, and most
 * will call again at once, so a batch that waits for them is several times as large for almost no delay.
 */
public final class WokenCallers {
    private final AtomicInteger count = new AtomicInteger();
    private final List<Runnable> whenNone = new CopyOnWriteArrayList<>();

    /** Runs this each time the last of them has resumed. */
    void whenNone(Runnable action) {
        whenNone.add(action);
    }

    int count() {
        return count.get();
    }

    void add(int callers) {
        count.addAndGet(callers);
    }

    void resumed() {
        if (count.decrementAndGet() == 0) {
            whenNone.forEach(Runnable::run);
        }
    }
}
