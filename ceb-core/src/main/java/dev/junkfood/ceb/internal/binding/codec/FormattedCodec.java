package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.net.URI;
import java.time.DateTimeException;
import java.time.Year;
import java.util.Date;
import java.util.Locale;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A value that is stored as text, such as a date or a UUID.
 *
 * @param expected what a caller is told to send
 * @param forgiving reads a caller's text, which is not empty
 * @param exact reads what {@code format} wrote
 */
public record FormattedCodec<V>(
        Class<V> type,
        String expected,
        Function<String, V> forgiving,
        Function<String, V> exact,
        Function<V, String> format,
        @Nullable V placeholder)
        implements ScalarCodec {

    /** Returns a codec that also reads a caller's text with this parser, which returns null for text it cannot read. */
    public FormattedCodec<V> alsoReading(Function<String, @Nullable Object> parser) {
        Function<String, V> either = text -> {
            Object value = parser.apply(text);
            return value != null ? type.cast(value) : forgiving.apply(text);
        };
        return new FormattedCodec<>(type, expected, either, exact, format, placeholder);
    }

    /** A Date can be changed, so each use gets its own. */
    @Override
    @SuppressWarnings("JavaUtilDate") // The user's field asks for a Date.
    public @Nullable V placeholder() {
        return placeholder instanceof Date date ? type.cast(date.clone()) : placeholder;
    }

    @Override
    public @Nullable Object convert(Object sent) {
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
    public Object write(Object value, WriteMode mode, int room) {
        return Text.whole(format.apply(type.cast(value)));
    }

    @Override
    public void check(Object value, int room) {
        if (type == char[].class
                || type == Character.class
                || type == URI.class
                || type == Locale.class
                || type == Date.class) {
            write(value, WriteMode.WITH_SECRETS, room);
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
