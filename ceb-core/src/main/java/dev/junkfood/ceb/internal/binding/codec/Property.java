package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One field of a class's data.
 *
 * @param name its name in stored data
 * @param reader a field or a getter
 * @param behindGetter the field that the getter stands for, if it has the same type
 * @param writer a field or a setter; null if the constructor or the builder sets it
 * @param argument its place among the constructor's parameters or the builder's methods, or -1
 */
public record Property(
        String name,
        String javaName,
        Class<?> type,
        Codec codec,
        AccessibleObject reader,
        @Nullable Field behindGetter,
        @Nullable AccessibleObject writer,
        int argument,
        boolean sensitive,
        boolean safeToStore,
        @Nullable Owner owner,
        Input input) {

    /**
     * Whom a personal field's value belongs to.
     *
     * @param idField the name of the field that holds the person's id
     * @param replacement what stands in for the value once it is erased, as stored data; null for the field's default
     */
    public record Owner(String idField, @Nullable Object replacement) {}

    /**
     * How parameters may set a field.
     *
     * @param aliases the other names that its annotations give it
     * @param storedDefault what stands in for a value that is not given, as stored data; null for none
     */
    public record Input(
            Set<String> aliases,
            boolean serverSet,
            boolean required,
            @Nullable Object storedDefault) {}

    boolean serverSet() {
        return input.serverSet();
    }

    boolean primitive() {
        return type.isPrimitive();
    }

    /** Returns whether the name is one that the server sets when it is at the top of a message. */
    public boolean reserved() {
        return switch (name) {
            case "_id", "_type", "created_at", "origin", "command_id" -> true;
            default -> false;
        };
    }

    public @Nullable Object get(Object owner) {
        return get(reader, owner);
    }

    /** Reads a field, or calls a getter. */
    public static @Nullable Object get(AccessibleObject reader, Object owner) {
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

    /** The class's own code sees the field, so a getter must not hide a change to it. It may supply a default for null. */
    void compare(Object sent, Object copy, WriteMode mode) {
        Object shown = get(sent);
        codec.compareNullable(shown, get(copy), mode);
        Object held = behindGetter == null ? null : get(behindGetter, sent);
        if (held != null && !held.equals(shown)) {
            codec.compareNullable(held, get(Objects.requireNonNull(behindGetter), copy), mode);
        }
    }

    ConversionException locate(ConversionException failure) {
        return failure.inField(name, sensitive);
    }

    /** Returns what the constructor gets when there is no value. */
    @Nullable
    Object absent() {
        return primitive() ? Array.get(Array.newInstance(type, 1), 0) : codec.absent();
    }
}
