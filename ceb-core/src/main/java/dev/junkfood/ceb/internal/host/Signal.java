package dev.junkfood.ceb.internal.host;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;

/** Lets threads wait for a condition that another thread announces. */
public final class Signal {
    private final Host host;
    private final Queue<Thread> waiting = new ConcurrentLinkedQueue<>();

    public Signal(Host host) {
        this.host = host;
    }

    public boolean await(BooleanSupplier condition, long nanos) {
        waiting.add(Thread.currentThread());
        try {
            return host.await(condition, nanos);
        } finally {
            waiting.remove(Thread.currentThread());
        }
    }

    public void announce() {
        waiting.forEach(host::unpark);
    }
}
