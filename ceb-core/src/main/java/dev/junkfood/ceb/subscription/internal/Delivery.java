package dev.junkfood.ceb.subscription.internal;

import dev.junkfood.ceb.store.EventRecord;

/** Hands one stored event to the application. */
public interface Delivery {
    void accept(EventRecord event) throws Exception;
}
