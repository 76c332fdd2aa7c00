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

    /** Calls an interceptor for the commands of one type, unwrapped, and lets all others by. */
    static <C extends Command> Interceptor<BaseCommand, Outcome> ofCommands(
            Class<C> type, Interceptor<C, Outcome> interceptor) {
        return (wrapped, options, next) -> {
            Command command = Command.unwrap(wrapped);
            return type.isInstance(command)
                    ? interceptor.intercept(
                            type.cast(command),
                            options,
                            (passed, given) -> next.execute(WrappedCommand.of(passed), given))
                    : next.execute(wrapped, options);
        };
    }
}
