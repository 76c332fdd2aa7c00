package dev.junkfood.ceb;

import java.time.Duration;

/** Hears of each command that a bus has dealt with, for metrics. It is called from many threads, and must be quick. */
@FunctionalInterface
public interface CommandObserver {
    /**
     * Called after a send, and after a worker's attempt. What it throws is logged and ignored.
     *
     * @param type the command's name
     * @param outcome {@code invalid}, {@code performed}, {@code refused}, {@code queued} or {@code failed}
     * @param took how long it took
     */
    void ended(String type, String outcome, Duration took);
}
