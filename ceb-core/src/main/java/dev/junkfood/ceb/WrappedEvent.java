package dev.junkfood.ceb;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.junkfood.ceb.store.EventRecord;
import org.jspecify.annotations.Nullable;

/** Carries an event that does not extend {@link BaseEvent}, and its record, through the parts of the API that take one. */
final class WrappedEvent extends BaseEvent {
    private final Event event;

    private WrappedEvent(Event event) {
        this.event = event;
    }

    /** Returns the event itself if it needs no wrapper. */
    static BaseEvent of(Event event) {
        return event instanceof BaseEvent base ? base : new WrappedEvent(event);
    }

    /** Returns the event with its record, or null if it is a {@link BaseEvent} that already has another. */
    static @Nullable BaseEvent withRecord(Object event, EventRecord record) {
        BaseEvent base = of((Event) event);
        return base.attach(record) ? base : null;
    }

    /** A subscriber that hands its events to Jackson gets the same JSON for a record as for a class. */
    @JsonValue
    Event event() {
        return event;
    }

    /** A record's own text would show its sensitive values. */
    @Override
    public String toString() {
        return event.getClass().getName();
    }
}
