package dev.junkfood.ceb.internal.host;

import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One background job: a step that runs again and again, on its own thread or when a test steps it. */
public final class Loop {
    private static final Logger LOG = LoggerFactory.getLogger(Loop.class);
    private static final long AFTER_FAILURE = TimeUnit.MILLISECONDS.toNanos(500);
    private static final long QUIET = TimeUnit.MINUTES.toNanos(1);

    private final Host host;
    private final Retrier retrier;
    private final String name;
    private final Job job;
    private final AtomicBoolean woken = new AtomicBoolean();
    private volatile @Nullable Thread thread;
    private volatile boolean stopping;
    private long loggedAt;

    /** Work that can be done a little at a time. */
    public interface Job {
        /**
         * Does a bounded amount of work.
         *
         * @param forced whether a test is stepping, so that timers are to be ignored and the store consulted
         * @return the nanoseconds until the next step is due; 0 if there is more to do now
         */
        long step(boolean forced);
    }

    Loop(Host host, Retrier retrier, String name, Job job) {
        this.host = host;
        this.retrier = retrier;
        this.name = name;
        this.job = job;
        this.loggedAt = host.nanoTime() - QUIET;
    }

    /** Brings the next step forward. */
    public void wake() {
        if (!woken.get() && !woken.getAndSet(true)) {
            unpark();
        }
    }

    /** Asks it to end after the step in progress. */
    public void stop() {
        stopping = true;
        unpark();
    }

    /** Interrupts the step in progress. */
    public void interrupt() {
        Thread running = thread;
        if (running != null) {
            running.interrupt();
        }
    }

    public boolean isStopping() {
        return stopping;
    }

    /** Waits for the end. Past the deadline it interrupts the step, and waits as long as a store call may take. */
    public void join(long deadline) {
        Thread running = thread;
        if (running == null || running.equals(Thread.currentThread())) {
            return;
        }
        host.join(running, deadline - host.nanoTime());
        if (running.isAlive()) {
            running.interrupt();
            host.join(running, retrier.nanos());
        }
        if (running.isAlive()) {
            LOG.warn("The thread {} ignores its interrupt and is left to finish. Make its work interruptible.", name);
        }
    }

    void start() {
        thread = host.start(name, this::run);
        unpark();
    }

    boolean stepByHand() {
        return !stopping && job.step(true) == 0;
    }

    private void unpark() {
        Thread running = thread;
        if (running != null) {
            host.unpark(running);
        }
    }

    private void run() {
        while (!stopping) {
            woken.set(false);
            try {
                // An interrupt that the application's code left behind must not fail the next store call.
                Thread.interrupted();
                host.await(() -> stopping || woken.get(), job.step(false));
            } catch (StoreUnavailableException e) {
                if (!stopping) {
                    retrier.failed(e);
                }
                host.await(() -> stopping, AFTER_FAILURE);
            } catch (RuntimeException | Error e) {
                if (!stopping && host.nanoTime() - loggedAt >= QUIET) {
                    loggedAt = host.nanoTime();
                    LOG.error("The background job {} failed, and will try again.", name, e);
                }
                host.await(() -> stopping, AFTER_FAILURE);
            }
        }
    }
}
