package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.store.EventRecord;
import org.jspecify.annotations.Nullable;

/**
 * The attempt or the event that the calling thread is working for. It is there for code that calls the bus itself from
 * inside {@code perform} or a handler: everything else is given the attempt as an argument.
 */
public final class CurrentCause {
    @SuppressWarnings("ThreadLocalUsage") // One for each bus: a command on one bus is not the cause of one on another.
    private final ThreadLocal<@Nullable Object> current = new ThreadLocal<>();

    public @Nullable Attempt attempt() {
        return current.get() instanceof Attempt attempt ? attempt : null;
    }

    public @Nullable EventRecord event() {
        return current.get() instanceof EventRecord event ? event : null;
    }

    /** Makes an attempt or an event the current cause until the scope is closed. */
    public Scope enter(Object cause) {
        Object outer = current.get();
        current.set(cause);
        return () -> current.set(outer);
    }

    /** Closing it puts back the cause that was current before. */
    public interface Scope {
        void close();
    }
}
