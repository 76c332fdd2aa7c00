package dev.junkfood.ceb.subscription;

import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.List;

/**
 * Every subscription in the store, whichever node runs it, as an operator sees them. Thread-safe. Every method may throw
 * {@link StoreUnavailableException}.
 */
public interface Subscriptions {
    /** Lists them by name. */
    List<SubscriptionStatus> list();

    /**
     * Has a parked event delivered once more. If that fails, it stays parked. The request is itself recorded, as the
     * command {@code ceb.parked_event_retry}.
     *
     * @param origin who asks
     * @return false if the subscription has not parked this event
     */
    boolean retryParked(String subscription, String eventId, String origin);

    /**
     * Forgets a parked event. The request is itself recorded, as the command {@code ceb.parked_event_discard}.
     *
     * @param origin who asks
     * @return false if the subscription has not parked this event
     */
    boolean discardParked(String subscription, String eventId, String origin);

    /**
     * Lets a subscription go on without what {@code health()} says has stopped it. An event whose handler fails or hangs
     * is parked. A type that waits for another version is skipped from now on. A reset action that fails is left out. A
     * position past the log's end moves back to where the log ended. If it has missed events, that is accepted. The
     * request is itself recorded, as the command {@code ceb.subscription_resume}.
     *
     * @param origin who asks
     * @return false if nothing has stopped it
     */
    default boolean resume(String subscription, String origin) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement resume. Use the one that a Bus gives.");
    }

    /**
     * Sends a subscription back to the start of the log, on whichever node it runs. The request is itself recorded, as the
     * command {@code ceb.subscription_reset}.
     *
     * @param origin who asks
     * @return false if there is no such subscription
     */
    default boolean reset(String subscription, String origin) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement reset. Use the one that a Bus gives.");
    }

    /**
     * Forgets a subscription that has been taken out of the code, with its position and its parked events. The request is
     * itself recorded, as the command {@code ceb.subscription_remove}.
     *
     * @param origin who asks
     * @return false if there is no such subscription
     * @throws IllegalStateException if some node still subscribes with this name
     */
    default boolean remove(String subscription, String origin) {
        throw new UnsupportedOperationException(
                getClass().getName() + " does not implement remove. Use the one that a Bus gives.");
    }
}
