package dev.junkfood.ceb;

/**
 * A subscriber's code. It gets one event at a time, in the order of the log.
 *
 * @param <E> the form in which it takes events
 */
@FunctionalInterface
public interface EventHandler<E> {
    /**
     * Handles an event. A subscription may get the same event again after a crash.
     *
     * @throws Exception to have a subscription try again, or park the event
     */
    void handle(E event) throws Exception;
}
