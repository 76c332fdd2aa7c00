package dev.junkfood.ceb.internal.host;

import java.util.ArrayDeque;
import java.util.Deque;

/** Lets threads through one at a time, in the order in which they came. */
public final class FairLock {
    private final Host host;
    private final Deque<Thread> waiting = new ArrayDeque<>(2);

    public FairLock(Host host) {
        this.host = host;
    }

    /** Returns false if the time ran out first. */
    public boolean tryLock(long nanos) {
        Thread me = Thread.currentThread();
        synchronized (this) {
            waiting.add(me);
        }
        if (host.await(() -> isFirst(me), nanos)) {
            return true;
        }
        synchronized (this) {
            return isFirst(me) || !waiting.remove(me);
        }
    }

    public void unlock() {
        Thread next;
        synchronized (this) {
            waiting.remove();
            next = waiting.peek();
        }
        if (next != null) {
            host.unpark(next);
        }
    }

    private synchronized boolean isFirst(Thread thread) {
        return thread.equals(waiting.peek());
    }
}
