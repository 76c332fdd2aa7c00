package dev.junkfood.ceb;

import java.util.List;

/** Puts interceptors around an executor. */
final class Interceptors {
    private Interceptors() {}

    /** The first interceptor is the outermost. */
    static <M, R> MessageExecutor<M, R> around(MessageExecutor<M, R> executor, List<Interceptor<M, R>> interceptors) {
        MessageExecutor<M, R> wrapped = executor;
        for (int i = interceptors.size() - 1; i >= 0; i--) {
            Interceptor<M, R> interceptor = interceptors.get(i);
            MessageExecutor<M, R> next = wrapped;
            wrapped = (message, options) -> interceptor.intercept(message, options, next);
        }
        return wrapped;
    }
}
