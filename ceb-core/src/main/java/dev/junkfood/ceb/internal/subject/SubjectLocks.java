package dev.junkfood.ceb.internal.subject;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.host.FairLock;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;

/** Lines up this process's commands on each subject, so that only the first of them contends in the store. */
public final class SubjectLocks {
    private final Host host;
    private final Retrier retrier;
    private final Map<String, Waiters> bySubject = new HashMap<>();

    public SubjectLocks(Host host, Retrier retrier) {
        this.host = host;
        this.retrier = retrier;
    }

    /** Waits for some subjects, in sorted order. With none, the lock is held at once.
     *
     *
     * @throws StoreUnavailableException if the wait was spent behind others who could not reach the store
     */
    public Lock tryLock(List<String> subjects, long nanos) {
        long since = host.nanoTime();
        List<String> taken = new ArrayList<>(subjects.size());
        for (String subject : subjects.size() > 1 ? new TreeSet<>(subjects) : subjects) {
            if (!acquire(subject, since + nanos - host.nanoTime())) {
                break;
            }
            taken.add(subject);
        }
        Lock lock = new Lock(taken, taken.size() == subjects.size(), since + nanos);
        try {
            retrier.checkAfterWaitingSince(since);
        } catch (StoreUnavailableException e) {
            lock.close();
            throw e;
        }
        return lock;
    }

    private boolean acquire(String subject, long nanos) {
        Waiters waiters;
        synchronized (this) {
            waiters = bySubject.computeIfAbsent(subject, key -> new Waiters(new FairLock(host)));
            waiters.count++;
        }
        boolean locked = waiters.lock.tryLock(nanos);
        if (!locked) {
            leave(subject);
        }
        return locked;
    }

    private synchronized Waiters leave(String subject) {
        Waiters waiters = requireNonNull(bySubject.get(subject));
        if (--waiters.count == 0) {
            bySubject.remove(subject);
        }
        return waiters;
    }

    /** What came of waiting. Closing it lets the next command have the subjects. */
    public final class Lock implements AutoCloseable {
        private final List<String> taken;
        private final boolean held;
        private final long deadline;

        private Lock(List<String> taken, boolean held, long deadline) {
            this.taken = taken;
            this.held = held;
            this.deadline = deadline;
        }

        /** Returns false if the time ran out first. */
        public boolean isHeld() {
            return held;
        }

        /** Returns when the time to wait runs out, for the lock in the store too. */
        public long deadline() {
            return deadline;
        }

        @Override
        public void close() {
            taken.forEach(subject -> leave(subject).lock.unlock());
        }
    }

    private static final class Waiters {
        final FairLock lock;
        int count;

        Waiters(FairLock lock) {
            this.lock = lock;
        }
    }
}
