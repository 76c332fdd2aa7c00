package dev.junkfood.ceb.internal.subject;

/** Names a fold in the cache: the application's function, and the type of the events that it is given. */
public record FoldKey(Object function, Class<?> events) {
    boolean isSameAs(FoldKey other) {
        return function == other.function && events == other.events;
    }

    /** By class, so that a lambda which captures, and is a new object each time, takes one place and not all. */
    boolean replaces(FoldKey other) {
        return function.getClass() == other.function.getClass() && events == other.events;
    }
}
