package dev.junkfood.ceb;

/**
 * What a bus hands a valid message to. It is called from many threads at once.
 *
 * @param <M> the kind of message
 * @param <R> what comes of it
 */
@FunctionalInterface
public interface MessageExecutor<M, R> {
    /** Acts on a message that has been bound and validated. */
    R execute(M message, SendOptions options);
}
