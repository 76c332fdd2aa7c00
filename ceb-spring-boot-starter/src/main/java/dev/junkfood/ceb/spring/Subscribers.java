package dev.junkfood.ceb.spring;

import dev.junkfood.ceb.Outcome;
import java.time.Duration;

/** Waits for the application's {@link Subscribe} methods, so that a request can read what it wrote. It is a bean. Thread-safe. */
public interface Subscribers {
    /**
     * Waits until a subscription has handled an outcome's events, and returns false if it has not in time.
     *
     * @throws IllegalArgumentException if no method is subscribed under this name
     */
    boolean await(String name, Outcome outcome, Duration timeout);

    /**
     * Waits until a subscription has handled every event that exists now, and returns false if it has not in time.
     *
     * @throws IllegalArgumentException if no method is subscribed under this name
     */
    boolean awaitCaughtUp(String name, Duration timeout);
}
