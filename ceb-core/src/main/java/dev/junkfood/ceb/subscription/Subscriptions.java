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
}
