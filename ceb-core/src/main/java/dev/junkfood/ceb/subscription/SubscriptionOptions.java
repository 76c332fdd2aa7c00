package dev.junkfood.ceb.subscription;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.retry.RetryPolicy;
import java.time.Duration;
import java.util.List;
import java.util.Set;

/**
 * How a subscription behaves. Immutable: each method returns new options. By default it gets every event from the start
 * of the log, and a failing event blocks it and is retried for ever, after 100 ms at first and 30 s at most.
 */
public final class SubscriptionOptions {
    private static final SubscriptionOptions DEFAULTS = new SubscriptionOptions(
            Set.of(),
            false,
            new RetryPolicy(5, Duration.ofMillis(100), Duration.ofSeconds(30)),
            false,
            () -> {},
            false);

    private final Set<String> types;
    private final boolean fromNow;
    private final RetryPolicy retries;
    private final boolean parks;
    private final Runnable onReset;
    private final boolean inMemory;

    private SubscriptionOptions(
            Set<String> types,
            boolean fromNow,
            RetryPolicy retries,
            boolean parks,
            Runnable onReset,
            boolean inMemory) {
        this.inMemory = inMemory;
        this.types = types;
        this.fromNow = fromNow;
        this.retries = retries;
        this.parks = parks;
        this.onReset = onReset;
    }

    /** Returns the defaults. */
    public static SubscriptionOptions defaults() {
        return DEFAULTS;
    }

    /** Delivers only the events with these names, under their former names too. */
    public SubscriptionOptions withTypes(String... names) {
        return new SubscriptionOptions(Set.copyOf(List.of(names)), fromNow, retries, parks, onReset, inMemory);
    }

    /** Skips the events that exist when the name is first subscribed. A stored position always wins. */
    public SubscriptionOptions fromNow() {
        return new SubscriptionOptions(types, true, retries, parks, onReset, inMemory);
    }

    /** Sets the waits between attempts, and the attempts before an event is parked (5 by default). */
    public SubscriptionOptions withRetries(RetryPolicy policy) {
        return new SubscriptionOptions(types, fromNow, requireNonNull(policy, "policy"), parks, onReset, inMemory);
    }

    /** Parks an event after its last attempt, and goes on. With 1,000 events parked, the next failure blocks. */
    public SubscriptionOptions parkingFailures() {
        return new SubscriptionOptions(types, fromNow, retries, true, onReset, inMemory);
    }

    /**
     * Runs this after a reset, before the first event comes again, on the node that runs the subscription and while no
     * event is being handled. Empty the read model here. It may run more than once.
     */
    public SubscriptionOptions withResetAction(Runnable action) {
        return new SubscriptionOptions(types, fromNow, retries, parks, requireNonNull(action, "action"), inMemory);
    }

    /**
     * Keeps the position in this process, and not in the store. Every node then runs the subscription for itself, and
     * follows the log from the start each time that it starts. Use it for a read model that is kept in memory.
     */
    public SubscriptionOptions inMemory() {
        return new SubscriptionOptions(types, fromNow, retries, parks, onReset, true);
    }

    /** Returns whether the position is kept in this process. */
    public boolean isInMemory() {
        return inMemory;
    }

    /** Returns the names to deliver; empty for all. */
    public Set<String> types() {
        return types;
    }

    /** Returns whether a new subscription starts at the end of the log. */
    public boolean startsFromNow() {
        return fromNow;
    }

    /** Returns the retry policy. */
    public RetryPolicy retries() {
        return retries;
    }

    /** Returns whether a failing event is parked. */
    public boolean parksFailures() {
        return parks;
    }

    /** Returns what runs after a reset. */
    public Runnable resetAction() {
        return onReset;
    }
}
