package dev.junkfood.ceb;

/**
 * Wraps an executor, as Rack middleware wraps an app. It is called from many threads at once, when a message is sent;
 * it is not called again when a worker takes a queued command.
 *
 * @param <M> the kind of message
 * @param <R> what comes of it
 */
@FunctionalInterface
public interface Interceptor<M, R> {
    /** Acts before and after {@code next.execute(message, options)}, or answers without calling it. */
    R intercept(M message, SendOptions options, MessageExecutor<M, R> next);
}
