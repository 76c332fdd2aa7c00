package dev.junkfood.ceb;

import dev.junkfood.ceb.store.EventRecord;
import org.jspecify.annotations.Nullable;

/**
 * A fact: something that happened. Its fields are its data, as a command's are. {@code WidgetCreatedEvent} is named
 * {@code widget_created} unless {@link MessageType} says otherwise. A record implements {@link Event} instead.
 */
public abstract class BaseEvent implements Event {
    private transient volatile @Nullable EventRecord stored;

    /** For subclasses. */
    protected BaseEvent() {}

    /**
     * Returns what the bus stored of it: its id, command id, origin, time, subject and version, and, once it is read
     * from the log, its position.
     *
     * @throws IllegalStateException if it has not been sent
     */
    public final EventRecord record() {
        EventRecord record = stored;
        if (record == null) {
            throw new IllegalStateException(
                    "This " + Event.unwrap(this).getClass().getSimpleName()
                            + " has no record, because the bus has not saved it. Send it first.");
        }
        return record;
    }

    /** Returns false if it already belongs to another record, as when one instance is sent twice. */
    final synchronized boolean attach(EventRecord record) {
        boolean free = stored == null;
        if (free) {
            stored = record;
        }
        return free;
    }
}
