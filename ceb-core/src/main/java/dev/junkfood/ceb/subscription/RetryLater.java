package dev.junkfood.ceb.subscription;

import java.time.Duration;

/** Thrown by a handler that knows how long to wait: the next attempt comes no sooner, whatever the retry policy says. */
public final class RetryLater extends RuntimeException {
    private static final long serialVersionUID = 1L;
    private static final Duration LONGEST = Duration.ofDays(365);

    /** The least wait. */
    private final Duration delay;

    /** Asks for at least this wait, which is capped at 365 days. */
    public RetryLater(String message, Duration delay) {
        super(message);
        this.delay = delay.compareTo(LONGEST) > 0 ? LONGEST : delay;
    }

    /** Returns the least wait. */
    public Duration delay() {
        return delay;
    }
}
