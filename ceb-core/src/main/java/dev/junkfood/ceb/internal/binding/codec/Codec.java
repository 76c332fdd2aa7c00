package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Converts the values of one declared type. {@code room} is how many more levels of nesting are allowed.
 *
 * <p>A value that does not fit is reported with {@link ConversionException}, whose text never repeats the value.
 */
public interface Codec {
    /** The highest limit on nesting that a bus may have. */
    int DEEPEST = 256;

    /** Converts what a caller sent. Null means "as if not sent", unless the place has failed. */
    @Nullable
    Object bind(Object sent, InputPath place);

    /** Like {@link #bind}, but takes null, and reports a failure at the place. */
    default @Nullable Object bindOrReport(@Nullable Object sent, InputPath place) {
        Object value = sent instanceof String[] values && values.length == 1 ? values[0] : sent;
        try {
            return value == null ? null : bind(value, place);
        } catch (ConversionException failure) {
            place.fail(failure);
            return null;
        }
    }

    /** Returns the value as stored data. */
    @Nullable
    Object write(Object value, WriteMode mode, int room);

    /** Returns the value that stored data stands for. */
    Object read(Object stored);

    /** Throws what {@link #write} would, without making the copy. */
    default void check(Object value, int room) {
        write(value, WriteMode.WITH_SECRETS, room);
    }

    /**
     * Checks a copy that was read back against the value that was sent.
     *
     * @param mode how the data that the copy came from was written
     * @throws ConversionException with the path of the first difference, if there is one
     */
    default void compare(Object sent, Object copy, WriteMode mode) {
        if (!Objects.deepEquals(sent, copy)) {
            throw ConversionException.changed();
        }
    }

    /** Like {@link #compare}, but takes nulls. A null {@code Optional} is the same as an empty one. */
    default void compareNullable(@Nullable Object sent, @Nullable Object copy, WriteMode mode) {
        Object left = sent == null ? ofNull() : sent;
        Object right = copy == null ? ofNull() : copy;
        if (left != null && right != null) {
            compare(left, right, mode);
        } else if (left != null || right != null) {
            throw ConversionException.changed();
        }
    }

    /** Returns what a stored null reads as. */
    default @Nullable Object ofNull() {
        return null;
    }

    /** Returns whether any text is a value of this type, so that "[redacted]" may be one. */
    default boolean takesAnyText() {
        return false;
    }

    /** Returns what a constructor gets when nothing was sent. */
    default @Nullable Object absent() {
        return null;
    }

    /** Returns a harmless stand-in, for input that is already known to be invalid, or for a redacted value. */
    default @Nullable Object placeholder() {
        return absent();
    }

    /** Returns the codec of a container's contents. */
    default @Nullable Codec element() {
        return null;
    }

    /** Returns the codecs that this one hands values to. */
    default List<Codec> parts() {
        Codec element = element();
        return element == null ? List.of() : List.of(element);
    }

    /** Returns this codec, and all that can be reached from it by taking the step again and again. */
    default Set<Codec> reachable(Function<Codec, List<Codec>> step) {
        Set<Codec> found = new LinkedHashSet<>(List.of(this));
        Deque<Codec> waiting = new ArrayDeque<>(found);
        while (!waiting.isEmpty()) {
            step.apply(waiting.remove()).stream().filter(found::add).forEach(waiting::add);
        }
        return found;
    }
}
