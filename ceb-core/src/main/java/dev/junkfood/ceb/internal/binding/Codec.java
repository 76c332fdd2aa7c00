package dev.junkfood.ceb.internal.binding;

import org.jspecify.annotations.Nullable;

/**
 * Converts the values of one declared type. {@code room} is how many more levels of nesting are allowed.
 *
 * <p>A value that does not fit is reported with {@link ConversionException}, whose text never repeats the value.
 */
interface Codec {
    /** Converts what a caller sent. Null means "as if not sent", unless the place has failed. */
    @Nullable
    Object bind(Object sent, InputPath place);

    /** Returns the value as stored data. */
    @Nullable
    Object write(Object value, boolean redact, int room);

    /** Returns the value that stored data stands for. */
    Object read(Object stored);

    /** Throws what {@link #write} would, without making the copy. */
    default void check(Object value, int room) {
        write(value, false, room);
    }

    /** Returns what a constructor gets when nothing was sent. */
    default @Nullable Object absent() {
        return null;
    }

    /** Returns a harmless stand-in, for building an instance from input that is already known to be invalid. */
    default @Nullable Object neutral() {
        return absent();
    }

    /** Returns the codec of a container's contents. */
    default @Nullable Codec element() {
        return null;
    }
}
