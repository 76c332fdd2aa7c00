package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.binding.BindingResult;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;

/** The step that every kind of bus shares: bind, validate, execute. */
final class Dispatcher<M, R> {
    private final MessageExecutor<M, R> executor;
    private final BiFunction<MessageClass<M>, BindingResult<M>, R> whenInvalid;

    /** The first interceptor is the outermost. */
    Dispatcher(
            MessageExecutor<M, R> executor,
            List<Interceptor<M, R>> interceptors,
            BiFunction<MessageClass<M>, BindingResult<M>, R> whenInvalid) {
        this.executor = wrap(executor, interceptors);
        this.whenInvalid = whenInvalid;
    }

    static <M, R> MessageExecutor<M, R> wrap(MessageExecutor<M, R> executor, List<Interceptor<M, R>> interceptors) {
        MessageExecutor<M, R> wrapped = executor;
        for (int i = interceptors.size() - 1; i >= 0; i--) {
            Interceptor<M, R> interceptor = interceptors.get(i);
            MessageExecutor<M, R> next = wrapped;
            wrapped = (message, options) -> interceptor.intercept(message, options, next);
        }
        return wrapped;
    }

    R send(MessageClass<M> type, Map<String, ?> params, SendOptions options) {
        BindingResult<M> bound = type.shape.bind(params);
        return bound.isValid()
                ? executor.execute(requireNonNull(bound.message()), options)
                : whenInvalid.apply(type, bound);
    }

    R sendInstance(MessageClass<M> type, M message, SendOptions options) {
        List<Violation> violations = type.shape.validate(message);
        return violations.isEmpty()
                ? executor.execute(message, options)
                : whenInvalid.apply(type, new BindingResult<>(message, violations));
    }
}
