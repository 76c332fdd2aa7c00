package dev.junkfood.ceb;

import java.util.Map;
import java.util.NoSuchElementException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The application's own objects, as {@code perform} asks for them. */
final class Services {
    private final Map<Class<?>, Object> byType;
    private final Function<Class<?>, ? extends @Nullable Object> lookup;

    Services(Map<Class<?>, Object> byType, Function<Class<?>, ? extends @Nullable Object> lookup) {
        this.byType = Map.copyOf(byType);
        this.lookup = lookup;
    }

    <T> T get(Class<T> type) {
        Object service = byType.containsKey(type) ? byType.get(type) : lookup.apply(type);
        if (service == null) {
            throw new NoSuchElementException("No service is registered as " + type.getName()
                    + ". Add one with Bus.builder(...).service(" + type.getSimpleName() + ".class, ...).");
        }
        return type.cast(service);
    }
}
