package dev.junkfood.ceb.internal.binding;

import java.net.URI;
import java.time.DateTimeException;
import java.time.Year;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value that is stored as text, such as a date, a UUID or an enum constant.
 *
 * @param expected what a caller is told to send
 * @param forgiving reads a caller's text, which is not empty
 * @param exact reads what {@code format} wrote
 */
record FormattedCodec<V>(
        Class<V> type,
        String expected,
        Function<String, V> forgiving,
        Function<String, V> exact,
        Function<V, String> format,
        @Nullable V neutral)
        implements Codec {

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        return RepeatedValues.single(sent, this::convert);
    }

    private @Nullable Object convert(Object sent) {
        if (type.isInstance(sent)) {
            check(sent, 0);
            return sent;
        }
        boolean typed =
                sent instanceof java.time.temporal.TemporalAccessor || (type == Year.class && sent instanceof Number);
        if (!typed && !(sent instanceof CharSequence)) {
            throw ConversionException.expected(expected, sent);
        }
        String text = Text.whole(sent.toString());
        String trimmed = type == char[].class || type == Character.class ? text : Text.trim(text);
        try {
            V value = trimmed.isEmpty() ? null : forgiving.apply(trimmed);
            if (value != null) {
                check(value, 0);
            }
            return value;
        } catch (IllegalArgumentException
                | DateTimeException
                | ArithmeticException
                | java.util.IllformedLocaleException malformed) {
            throw ConversionException.expected(expected, sent);
        }
    }

    @Override
    public Object write(Object value, boolean redact, int room) {
        return Text.whole(format.apply(type.cast(value)));
    }

    @Override
    public void check(Object value, int room) {
        if (type == char[].class || type == Character.class || type == URI.class || type == Locale.class) {
            write(value, false, room);
        }
    }

    @Override
    public Object read(Object stored) {
        if (!(stored instanceof String text)) {
            throw ConversionException.expected(expected, stored);
        }
        try {
            return exact.apply(text);
        } catch (IllegalArgumentException | DateTimeException | ArithmeticException malformed) {
            throw ConversionException.expected(expected, stored);
        }
    }
}
