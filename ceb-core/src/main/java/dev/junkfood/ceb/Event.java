package dev.junkfood.ceb;

/**
 * Marks a fact: something that happened. It is usually a record, whose components are its data. {@code Credited} and
 * {@code CreditedEvent} are named {@code credited} unless {@link MessageType} says otherwise. A sealed interface that
 * extends this one groups events for {@link BusBuilder#register}, for a fold and for a subscription.
 */
public interface Event {
    /**
     * Returns the event as it was sent. Where the API gives a {@link BaseEvent}, an event that does not extend that
     * class comes inside a wrapper, which holds its {@linkplain BaseEvent#record() stored record} and which this
     * removes. Any other event is returned as it is.
     */
    static Event unwrap(Event event) {
        return event instanceof WrappedEvent wrapper ? wrapper.event() : event;
    }
}
