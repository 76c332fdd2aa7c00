package dev.junkfood.ceb.internal.binding.introspection;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An application's own way to store a class.
 *
 * @param storedType the class that it is turned into
 */
public record Converter(
        Class<?> storedType,
        Function<Object, @Nullable Object> toStored,
        Function<Object, @Nullable Object> fromStored) {

    /**
     * Adds a converter to those of one bus.
     *
     * @throws IllegalArgumentException if the class has one already
     */
    @SuppressWarnings("unchecked") // The codec of the stored type gives only values of that type.
    public static <T, S> void add(
            Map<Class<?>, Converter> converters,
            Class<T> type,
            Class<S> storedType,
            Function<? super T, ? extends S> toStored,
            Function<? super S, ? extends T> fromStored) {
        requireNonNull(toStored, "toStored");
        requireNonNull(fromStored, "fromStored");
        Converter converter = new Converter(
                requireNonNull(storedType, "storedType"),
                value -> toStored.apply((T) value),
                stored -> fromStored.apply((S) stored));
        if (converters.putIfAbsent(CodecFactory.boxed(type), converter) != null) {
            throw new IllegalArgumentException(type.getName() + " has two converters. Keep one.");
        }
    }
}
