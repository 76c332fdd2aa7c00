package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** True and false, as checkboxes, scripts and people send them. */
public final class BooleanCodec implements ScalarCodec {
    @Override
    public @Nullable Object convert(Object sent) {
        boolean simple = sent instanceof Boolean || sent instanceof CharSequence || sent instanceof Number;
        return switch (simple ? Text.trim(sent.toString()).toLowerCase(Locale.ROOT) : "?") {
            case "true", "t", "yes", "y", "on", "1" -> true;
            case "false", "f", "no", "n", "off", "0" -> false;
            case "" -> null;
            default -> throw ConversionException.expected("true or false", sent);
        };
    }

    @Override
    public Object write(Object value, WriteMode mode, int room) {
        return value;
    }

    @Override
    public Object read(Object stored) {
        if (stored instanceof Boolean) {
            return stored;
        }
        throw ConversionException.expected("true or false", stored);
    }

    @Override
    public Object placeholder() {
        return false;
    }
}
