package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** Lets a node's workers take queued commands only while it is open, and knows how many are at work. Thread-safe. */
final class WorkerGate {
    private static final long IDLE = TimeUnit.SECONDS.toNanos(1);
    private static final long CHECK = TimeUnit.MILLISECONDS.toNanos(5);

    private final Host host;
    private final AtomicInteger working = new AtomicInteger();
    private volatile boolean open = true;

    WorkerGate(Host host) {
        this.host = host;
    }

    Loop.Job around(Loop.Job job) {
        return forced -> {
            // Counted before the gate is read, so that whoever closes it sees every worker that got through.
            working.incrementAndGet();
            try {
                return open ? job.step(forced) : IDLE;
            } finally {
                working.decrementAndGet();
            }
        };
    }

    void open() {
        open = true;
    }

    /** Closes the gate, and returns whether the work in progress ended before the deadline. */
    boolean close(long deadline) {
        open = false;
        while (working.get() > 0
                && deadline - host.nanoTime() > 0
                && !Thread.currentThread().isInterrupted()) {
            host.park(CHECK);
        }
        return working.get() == 0;
    }
}
