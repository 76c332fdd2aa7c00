package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Signal;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;

/** Counts the sends in progress, so that closing can refuse new ones and wait for the rest. */
public final class ActiveSends {
    private final Host host;
    private final AtomicInteger count = new AtomicInteger();
    private final Signal idle;
    private volatile boolean closed;

    public ActiveSends(Host host) {
        this.host = host;
        this.idle = new Signal(host);
    }

    /**
     * Runs a send, and counts it meanwhile.
     *
     * @throws IllegalStateException if the bus is closed
     */
    public <R> R run(Supplier<R> send) {
        count.incrementAndGet();
        try {
            if (closed) {
                throw new IllegalStateException("The bus is closed. Build a new one to send more.");
            }
            return send.get();
        } finally {
            if (count.decrementAndGet() == 0 && closed) {
                idle.announce();
            }
        }
    }

    public boolean isClosed() {
        return closed;
    }

    public void close(long deadline) {
        closed = true;
        idle.await(() -> count.get() == 0, deadline - host.nanoTime());
    }
}
