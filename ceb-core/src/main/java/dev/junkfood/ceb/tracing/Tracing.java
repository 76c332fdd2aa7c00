package dev.junkfood.ceb.tracing;

import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import org.jspecify.annotations.Nullable;

/**
 * Joins a bus to a tracing library. The bus stores the sender's trace context with each command and event, and hands the
 * record back wherever the work goes on, which may be on another node and days later. The methods are called from many
 * threads, and must be quick and not throw.
 */
public interface Tracing {
    /**
     * Returns the calling thread's trace context, such as a W3C {@code traceparent}, or null if it has none. The text
     * becomes the record's {@link CommandRecord#trace() trace} and stays in the log, so it must hold no personal data.
     */
    @Nullable
    String current();

    /** Starts the span in which a command is performed, and makes it current on this thread. */
    Span performing(CommandRecord command);

    /**
     * Starts the span in which a subscription handles an event, and makes it current on this thread.
     *
     * @param subscription the subscription's name, or {@code listener} for a handler that has none
     */
    Span handling(String subscription, EventRecord event);

    /** A span that is in progress. */
    @FunctionalInterface
    interface Span {
        /**
         * Ends the span, on the thread that started it.
         *
         * @param thrown what the handler threw, a refusal included, or null. Its message may show sensitive values.
         */
        void end(@Nullable Throwable thrown);
    }
}
