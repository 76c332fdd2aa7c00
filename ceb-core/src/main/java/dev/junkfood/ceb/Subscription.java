package dev.junkfood.ceb;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.subscription.SubscriptionRunner;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;

/**
 * A named subscription on one bus. Of all the buses that subscribe with the name, one runs it at a time. Thread-safe. A
 * method that asks the store may throw {@link StoreUnavailableException}.
 */
public final class Subscription implements AutoCloseable {
    private final SubscriptionRunner runner;
    private final AuditLog audit;
    private final Runnable stop;

    Subscription(SubscriptionRunner runner, AuditLog audit, Runnable stop) {
        this.runner = runner;
        this.audit = audit;
        this.stop = stop;
    }

    /** Returns its stored position, its lag, and what it is stuck on. */
    public SubscriptionStatus status() {
        return runner.status();
    }

    /**
     * Waits until it has got past an outcome's events, on whichever node it runs, so that a read model shows them. An
     * outcome with no events, such as a queued one, needs no wait.
     *
     * @return false if the time ran out or the thread was interrupted
     */
    public boolean await(Outcome outcome, Duration timeout) {
        List<EventRecord> events = outcome.report().map(CommandReport::events).orElse(List.of());
        return events.isEmpty()
                || audit.event(events.get(events.size() - 1).id())
                        .filter(last -> await(last.position(), timeout))
                        .isPresent();
    }

    /**
     * Waits until it has got past a position.
     *
     * @return false if the time ran out or the thread was interrupted
     */
    public boolean await(long position, Duration timeout) {
        return runner.await(position, Math.min(TimeUnit.NANOSECONDS.convert(timeout), Host.FOREVER));
    }

    /**
     * Waits until it has got past every event that is committed now.
     *
     * @return false if the time ran out or the thread was interrupted
     */
    public boolean awaitCaughtUp(Duration timeout) {
        return await(audit.lastPosition(), timeout);
    }

    /**
     * Sends it back to the start of the log and forgets its parked events, to rebuild a read model. See
     * {@link SubscriptionOptions#withResetAction}.
     */
    public void reset() {
        runner.reset();
    }

    /** Stops running it on this bus, so that another node can take over at once. Its position stays stored. */
    @Override
    public void close() {
        stop.run();
    }
}
