package dev.junkfood.ceb.test;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.store.ErasableRecords;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One node's way to the store, on which a test can step into any call, and move the store's clock. */
final class InterceptedStore {
    private final Map<String, Hook> once = new ConcurrentHashMap<>();
    private final Map<String, Hook> always = new ConcurrentHashMap<>();
    private final Store store;

    InterceptedStore(Store real, Supplier<Duration> clockShift) {
        store = intercepted(Store.class, "store", real);
        always("store.now", (call, arguments) -> ((Instant) requireNonNull(call.get())).plus(clockShift.get()));
    }

    Store store() {
        return store;
    }

    /** Replaces the next call with this name, such as {@code pending.update}. */
    void once(String name, Hook hook) {
        once.put(name, hook);
    }

    void always(String name, Hook hook) {
        always.put(name, hook);
    }

    void restore(String name) {
        always.remove(name);
    }

    void before(String name, Runnable action) {
        once(name, (call, arguments) -> {
            action.run();
            return call.get();
        });
    }

    void after(String name, Runnable action) {
        once(name, (call, arguments) -> {
            Object result = call.get();
            action.run();
            return result;
        });
    }

    void loseReply(String name) {
        after(name, InterceptedStore::drop);
    }

    /** Fails the next call without applying it, and returns what applies it later. */
    Runnable delay(String name) {
        AtomicReference<Call> late = new AtomicReference<>();
        once(name, (call, arguments) -> {
            late.set(call);
            return drop();
        });
        return () ->
                requireNonNull(late.get(), "the delayed call was never made").get();
    }

    @SuppressWarnings("DoNotCallSuggester") // Throwing is what a dropped connection does.
    static Object drop() {
        throw new StoreUnavailableException("The test dropped the connection.", null);
    }

    private <T> T intercepted(Class<T> type, String part, Object real) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                    Call call = () -> {
                        try {
                            return method.invoke(real, arguments);
                        } catch (InvocationTargetException e) {
                            throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
                        } catch (IllegalAccessException e) {
                            throw new LinkageError(method.toString(), e);
                        }
                    };
                    if (part.equals("store") && method.getReturnType().isInterface()) {
                        return intercepted(method.getReturnType(), method.getName(), requireNonNull(call.get()));
                    }
                    if (method.getName().equals("erasable")) {
                        return ((Optional<?>) requireNonNull(call.get()))
                                .map(erasable -> intercepted(ErasableRecords.class, "erasable", erasable));
                    }
                    String name = part + "." + method.getName();
                    Hook hook = Optional.ofNullable(once.remove(name)).orElse(always.get(name));
                    return hook == null
                            ? call.get()
                            : hook.around(call, arguments == null ? List.of() : List.of(arguments));
                }));
    }

    interface Call {
        @Nullable
        Object get();
    }

    interface Hook {
        @Nullable
        Object around(Call call, List<Object> arguments);
    }
}
