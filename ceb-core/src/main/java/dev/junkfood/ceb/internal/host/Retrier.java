package dev.junkfood.ceb.internal.host;

import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Retries store calls for a set time, and logs an outage once however many threads meet it. */
public final class Retrier {
    private static final Logger LOG = LoggerFactory.getLogger(Retrier.class);
    private static final long FIRST_PAUSE = TimeUnit.MILLISECONDS.toNanos(10);
    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(400);
    private static final long QUIET = TimeUnit.MINUTES.toNanos(1);

    private final Host host;
    private final long nanos;
    private final long outageNanos;
    private volatile @Nullable StoreUnavailableException outage;
    private volatile long failedAt;
    private long outageBegan;
    private long loggedAt;
    private boolean logged;

    public Retrier(Host host, Duration limit, Duration outageLimit) {
        this.outageNanos = Math.max(limit.toNanos(), outageLimit.toNanos());
        this.host = host;
        this.nanos = limit.toNanos();
        this.loggedAt = host.nanoTime() - QUIET;
    }

    public long nanos() {
        return nanos;
    }

    /** Returns when someone who starts to retry now gives up. */
    public long deadline() {
        return host.nanoTime() + nanos;
    }

    /** Runs attempts, numbered from 0, until one reaches the store. An interrupt is kept for the caller. */
    public <T> T retry(IntFunction<T> attempt) {
        long deadline = deadline();
        long pause = FIRST_PAUSE;
        boolean interrupted = false;
        try {
            for (int number = 0; ; number++) {
                // A driver refuses to work on an interrupted thread, and a commit must still be made.
                interrupted |= Thread.interrupted();
                try {
                    T result = attempt.apply(number);
                    reached();
                    return result;
                } catch (StoreUnavailableException e) {
                    failed(e);
                    if (host.nanoTime() + pause - deadline > 0) {
                        throw e;
                    }
                }
                host.pause(pause);
                pause = Math.min(pause * 2, LONGEST_PAUSE);
            }
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    /** As {@link #retry}, for work that has no result. */
    public void run(Runnable work) {
        retry(attempt -> {
            work.run();
            return true;
        });
    }

    /**
     * Repeats work for as long as an outage may last. It is for work inside {@code perform}, which cannot be begun again,
     * so that giving up would fail its command for good. An interrupt ends the wait.
     */
    public <T> T retryThroughOutage(Supplier<T> work) {
        long deadline = host.nanoTime() + outageNanos;
        while (true) {
            try {
                return work.get();
            } catch (StoreUnavailableException e) {
                if (host.nanoTime() - deadline > 0 || Thread.currentThread().isInterrupted()) {
                    throw e;
                }
                host.pause(LONGEST_PAUSE);
            }
        }
    }

    /** Fails at once if the caller has spent its time to retry in waiting behind others who could not reach the store. */
    public void checkAfterWaitingSince(long since) {
        StoreUnavailableException known = outage;
        if (known != null && failedAt - since > 0 && host.nanoTime() - since > nanos / 2) {
            throw new StoreUnavailableException(String.valueOf(known.getMessage()), known);
        }
    }

    synchronized void failed(StoreUnavailableException failure) {
        failedAt = host.nanoTime();
        if (!logged && failedAt - loggedAt >= QUIET) {
            LOG.warn("The store is unavailable, and the bus will resume when it is back. {}", failure.getMessage());
            logged = true;
            loggedAt = failedAt;
        }
        if (outage == null) {
            outageBegan = failedAt;
        }
        outage = failure;
    }

    /** Returns for how long store calls have been failing, or zero. */
    public synchronized Duration outageAge() {
        return Duration.ofNanos(outage == null ? 0 : host.nanoTime() - outageBegan);
    }

    /** Notes that a store call has just succeeded. */
    public void reached() {
        if (outage != null) {
            synchronized (this) {
                if (logged) {
                    LOG.info("The store is available again.");
                }
                logged = false;
                outage = null;
            }
        }
    }
}
