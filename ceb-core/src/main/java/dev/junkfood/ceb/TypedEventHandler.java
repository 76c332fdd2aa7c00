package dev.junkfood.ceb;

import dev.junkfood.ceb.store.EventRecord;

/**
 * A subscriber's code for one type of event. It gets one event at a time, in the order of the log.
 *
 * @param <E> the type of event, which is often a sealed interface
 */
@FunctionalInterface
public interface TypedEventHandler<E extends Event> {
    /**
     * Handles an event. A subscription may get the same event again after a crash.
     *
     * @param event the event, read through former names and upcasters
     * @param record what the bus stored of it, with its id, subject, version and position
     * @throws Exception to have a subscription try again, or park the event
     */
    void handle(E event, EventRecord record) throws Exception;
}
