package dev.junkfood.ceb.internal.send;

import org.jspecify.annotations.Nullable;

/**
 * The attempt that the calling thread is working for. It is there for code that calls the bus itself from inside
 * {@code perform}: everything else is given the attempt as an argument.
 */
public final class CurrentAttempt {
    @SuppressWarnings("ThreadLocalUsage") // One for each bus: a command on one bus is not the cause of one on another.
    private final ThreadLocal<@Nullable Attempt> current = new ThreadLocal<>();

    public @Nullable Attempt get() {
        return current.get();
    }

    /** Makes an attempt the current one until the scope is closed. */
    public Scope enter(Attempt attempt) {
        Attempt outer = current.get();
        current.set(attempt);
        return () -> current.set(outer);
    }

    /** Closing it puts back the attempt that was current before. */
    public interface Scope {
        void close();
    }
}
