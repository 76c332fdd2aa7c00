package dev.junkfood.ceb.internal.host;

import java.util.ArrayDeque;
import java.util.Deque;

/** Lets threads through one at a time, in the order in which they came. */
public final class Gate {
    private final Host host;
    private final Deque<Thread> line = new ArrayDeque<>(2);

    public Gate(Host host) {
        this.host = host;
    }

    /** Returns false if the turn did not come in time. */
    public boolean enter(long nanos) {
        Thread me = Thread.currentThread();
        synchronized (this) {
            line.add(me);
        }
        if (host.await(() -> isFirst(me), nanos)) {
            return true;
        }
        synchronized (this) {
            return isFirst(me) || !line.remove(me);
        }
    }

    public void leave() {
        Thread next;
        synchronized (this) {
            line.remove();
            next = line.peek();
        }
        if (next != null) {
            host.unpark(next);
        }
    }

    private synchronized boolean isFirst(Thread thread) {
        return thread.equals(line.peek());
    }
}
