package dev.junkfood.ceb.internal.host;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Lets work begin only while it is open, and counts the work in progress so that closing can wait for it. Thread-safe. */
public final class Gate {
    private final Host host;
    private final AtomicInteger working = new AtomicInteger();
    private final Signal idle;
    private volatile boolean closed;

    public Gate(Host host) {
        this.host = host;
        this.idle = new Signal(host);
    }

    public <R> R run(Supplier<R> work, Supplier<R> ifClosed) {
        // Counted before the gate is read, so that whoever closes it sees all the work that got through.
        working.incrementAndGet();
        try {
            return closed ? ifClosed.get() : work.get();
        } finally {
            if (working.decrementAndGet() == 0 && closed) {
                idle.announce();
            }
        }
    }

    public boolean isClosed() {
        return closed;
    }

    public void open() {
        closed = false;
    }

    /** Closes it, and returns whether the work in progress ended before the deadline came or the caller gave up. */
    public boolean close(long deadline, BooleanSupplier givingUp) {
        closed = true;
        boolean inTime = idle.await(() -> working.get() == 0 || givingUp.getAsBoolean(), deadline - host.nanoTime());
        return givingUp.getAsBoolean() ? working.get() == 0 : inTime;
    }
}
