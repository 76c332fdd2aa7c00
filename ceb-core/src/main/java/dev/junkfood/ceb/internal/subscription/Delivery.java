package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.store.EventRecord;

/** Hands one stored event to the application. */
public interface Delivery {
    void accept(EventRecord event) throws Exception;

    /** Returns whether {@link #accept} would let the event pass without calling a handler. */
    default boolean skips(EventRecord event) {
        return false;
    }
}
