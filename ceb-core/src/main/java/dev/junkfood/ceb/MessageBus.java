package dev.junkfood.ceb;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.binding.Binder;
import dev.junkfood.ceb.internal.binding.BindingResult;
import dev.junkfood.ceb.internal.binding.introspection.Converter;
import dev.junkfood.ceb.internal.message.Registry;
import jakarta.validation.Validator;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A bus for a kind of message of your own, such as queries: it binds and validates as {@link Bus} does, then calls your
 * executor. It stores nothing. {@code PriceQuery} is named {@code price_query}. Thread-safe.
 *
 * @param <M> the kind of message
 * @param <R> what the executor returns
 */
public final class MessageBus<M, R> implements AutoCloseable {
    private final Binder binder;
    private final Registry<M> registry;
    private final MessageExecutor<M, R> executor;

    private MessageBus(Builder<M, R> builder) {
        binder = new Binder(
                builder.validator,
                builder.locale,
                builder.ignoreUnknown,
                Clock.systemUTC(),
                Limits.defaults().depth(),
                Map.copyOf(builder.converters),
                null);
        registry = Registries.of("message", "", builder.types, binder, Map.of());
        executor = Interceptors.around(builder.executor, builder.interceptors);
    }

    /** Starts a bus that hands valid messages to this executor. */
    public static <M, R> Builder<M, R> builder(MessageExecutor<M, R> executor) {
        return new Builder<>(requireNonNull(executor, "executor"));
    }

    /**
     * Binds, validates and executes a message.
     *
     * @throws UnknownTypeException if no class has this name
     */
    public Reply<R> send(String name, Map<String, ?> params) {
        return send(name, params, SendOptions.defaults());
    }

    /** As {@link #send(String, Map)}, with options for the executor. */
    public Reply<R> send(String name, Map<String, ?> params, SendOptions options) {
        return execute(registry.named(name).mapper.bind(params), options);
    }

    /**
     * Validates and executes a message.
     *
     * @throws UnknownTypeException if its class is not registered
     */
    public Reply<R> send(M message) {
        return send(message, SendOptions.defaults());
    }

    /** As {@link #send(Object)}, with options for the executor. */
    public Reply<R> send(M message, SendOptions options) {
        return execute(registry.of(message.getClass()).validate(message), options);
    }

    private Reply<R> execute(BindingResult<M> bound, SendOptions options) {
        return new Reply<>(
                bound.isValid() ? executor.execute(requireNonNull(bound.message()), options) : null,
                bound.violations());
    }

    /** Releases the validator, if the bus made its own. */
    @Override
    public void close() {
        binder.close();
    }

    /**
     * What came of a message.
     *
     * @param <R> what the executor returns
     * @param value what the executor returned; null if the message was invalid
     * @param violations every violation; if there are any, the executor was not called
     */
    public record Reply<R>(@Nullable R value, List<Violation> violations) {
        /** Returns whether the executor was called. */
        public boolean isValid() {
            return violations.isEmpty();
        }
    }

    /**
     * Sets up a {@link MessageBus}. Not thread-safe.
     *
     * @param <M> the kind of message
     * @param <R> what the executor returns
     */
    public static final class Builder<M, R> {
        private final MessageExecutor<M, R> executor;
        private final Set<Class<? extends M>> types = new LinkedHashSet<>();
        private final List<Interceptor<M, R>> interceptors = new ArrayList<>();
        private final Map<Class<?>, Converter> converters = new HashMap<>();
        private @Nullable Validator validator;
        private @Nullable Locale locale;
        private boolean ignoreUnknown;

        private Builder(MessageExecutor<M, R> executor) {
            this.executor = executor;
        }

        /** Adds classes of message. */
        @SafeVarargs
        public final Builder<M, R> register(Class<? extends M>... classes) {
            for (Class<? extends M> type : classes) {
                types.add(requireNonNull(type, "class"));
            }
            return this;
        }

        /** Wraps the executor. The first interceptor added is the outermost. */
        public Builder<M, R> intercept(Interceptor<M, R> interceptor) {
            interceptors.add(requireNonNull(interceptor, "interceptor"));
            return this;
        }

        /** As {@link BusBuilder#converter(Class, Function, Function)}. */
        public <T> Builder<M, R> converter(
                Class<T> type, Function<? super T, String> toText, Function<String, ? extends T> fromText) {
            Converter.add(converters, type, String.class, toText, fromText);
            return this;
        }

        /** As {@link BusBuilder#validator}. */
        public Builder<M, R> validator(Validator own) {
            validator = requireNonNull(own, "validator");
            return this;
        }

        /** As {@link BusBuilder#locale}. */
        public Builder<M, R> locale(Locale ofInput) {
            locale = requireNonNull(ofInput, "locale");
            return this;
        }

        /** As {@link BusBuilder#ignoreUnknownParameters}. */
        public Builder<M, R> ignoreUnknownParameters() {
            ignoreUnknown = true;
            return this;
        }

        /**
         * Makes the bus.
         *
         * @throws IllegalArgumentException if two classes have one name, or a class cannot be bound
         */
        public MessageBus<M, R> build() {
            return new MessageBus<>(this);
        }
    }
}
