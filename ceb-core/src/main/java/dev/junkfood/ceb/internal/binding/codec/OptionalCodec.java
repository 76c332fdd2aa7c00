package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** An {@link Optional} or one of its primitive kinds, stored as its value or null. */
public record OptionalCodec(Class<?> type, Codec element) implements Codec {
    /** Returns what an optional holds, and anything else as it is. */
    static @Nullable Object content(Object value) {
        if (value instanceof OptionalInt number) {
            return number.isPresent() ? number.getAsInt() : null;
        }
        if (value instanceof OptionalLong number) {
            return number.isPresent() ? number.getAsLong() : null;
        }
        if (value instanceof OptionalDouble number) {
            return number.isPresent() ? number.getAsDouble() : null;
        }
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    private Object wrap(@Nullable Object value) {
        if (type == OptionalInt.class) {
            return value == null ? OptionalInt.empty() : OptionalInt.of((Integer) value);
        }
        if (type == OptionalLong.class) {
            return value == null ? OptionalLong.empty() : OptionalLong.of((Long) value);
        }
        if (type == OptionalDouble.class) {
            return value == null ? OptionalDouble.empty() : OptionalDouble.of((Double) value);
        }
        return Optional.ofNullable(value);
    }

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        Object given = content(sent);
        Object value = given == null ? null : element.bind(given, place);
        return value == null ? null : wrap(value);
    }

    @Override
    public @Nullable Object write(Object value, WriteMode mode, int room) {
        Object content = content(value);
        return content == null ? null : element.write(content, mode, room);
    }

    @Override
    public Object read(Object stored) {
        return wrap(element.read(stored));
    }

    @Override
    public void compare(Object sent, Object copy, WriteMode mode) {
        Object left = content(sent);
        Object right = content(copy);
        if ((left == null) != (right == null)) {
            throw ConversionException.changed();
        }
        element.compareNullable(left, right, mode);
    }

    @Override
    public Object ofNull() {
        return wrap(null);
    }

    @Override
    public boolean takesAnyText() {
        return element.takesAnyText();
    }

    @Override
    public Object absent() {
        return ofNull();
    }
}
