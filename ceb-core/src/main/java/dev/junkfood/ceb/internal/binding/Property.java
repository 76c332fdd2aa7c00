package dev.junkfood.ceb.internal.binding;

import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One field of a class's data.
 *
 * @param name its name in data
 * @param reader a field or a getter
 * @param writer a field or a setter; null if only the constructor sets it
 * @param argument its place among the constructor's parameters, or -1
 */
record Property(
        String name,
        String javaName,
        Class<?> type,
        Codec codec,
        AccessibleObject reader,
        @Nullable AccessibleObject writer,
        int argument,
        boolean sensitive,
        boolean safeToStore,
        boolean serverSet) {

    boolean primitive() {
        return type.isPrimitive();
    }

    boolean reserved() {
        return switch (name) {
            case "_id", "_type", "created_at", "origin", "command_id" -> true;
            default -> false;
        };
    }

    @Nullable
    Object get(Object owner) {
        try {
            return reader instanceof Field field ? field.get(owner) : ((Method) reader).invoke(owner);
        } catch (ReflectiveOperationException failure) {
            Throwable thrown = InstanceFactory.thrown(failure);
            throw new ConversionException(
                    "has a getter that threw " + thrown.getClass().getSimpleName());
        }
    }

    void set(Object owner, @Nullable Object value) throws ReflectiveOperationException {
        if (writer instanceof Field field) {
            field.set(owner, value);
        } else {
            ((Method) Objects.requireNonNull(writer)).invoke(owner, value);
        }
    }

    /** Returns what the constructor gets when there is no value. */
    @Nullable
    Object absent() {
        return primitive() ? Array.get(Array.newInstance(type, 1), 0) : codec.absent();
    }
}
