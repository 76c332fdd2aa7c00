package dev.junkfood.ceb.retry;

import java.time.Duration;

/**
 * Exponential backoff: each wait is twice the one before, up to a ceiling, and is then shortened by a random amount of
 * up to half.
 *
 * @param attempts how many attempts there are in all, the first included
 * @param firstWait the wait after the first failure
 * @param longestWait the ceiling, at most 365 days
 */
public record RetryPolicy(int attempts, Duration firstWait, Duration longestWait) {
    /** Checks the values, and throws {@link IllegalArgumentException} if they make no sense. */
    public RetryPolicy {
        if (attempts < 1) {
            throw new IllegalArgumentException("attempts is " + attempts + ", but must be at least 1.");
        }
        if (firstWait.isNegative() || longestWait.compareTo(firstWait) < 0 || longestWait.toDays() > 365) {
            throw new IllegalArgumentException("The waits are " + firstWait + " and " + longestWait
                    + ", but must be in order, between zero and 365 days.");
        }
    }

    /** Returns the wait after this many failures in a row, before the random shortening. */
    public Duration waitAfter(int failures) {
        Duration wait = firstWait;
        for (int i = 1; i < Math.min(failures, 64) && wait.compareTo(longestWait) < 0; i++) {
            wait = wait.multipliedBy(2);
        }
        return wait.compareTo(longestWait) < 0 ? wait : longestWait;
    }
}
