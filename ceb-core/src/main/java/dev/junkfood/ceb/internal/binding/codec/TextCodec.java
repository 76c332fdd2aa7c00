package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.NumberText;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.math.BigDecimal;
import java.util.UUID;

/** Text, kept exactly as sent. A number or boolean sent for it becomes its text. */
final class TextCodec implements ScalarCodec {
    @Override
    public Object convert(Object sent) {
        if (sent instanceof BigDecimal number) {
            return NumberText.bounded(number).toPlainString();
        }
        if (sent instanceof Enum<?> constant) {
            return constant.name();
        }
        if (sent instanceof CharSequence
                || sent instanceof Number
                || sent instanceof Boolean
                || sent instanceof Character
                || sent instanceof UUID) {
            return Text.whole(sent.toString());
        }
        throw ConversionException.expected("text", sent);
    }

    @Override
    public Object write(Object value, WriteMode mode, int room) {
        return Text.whole((String) value);
    }

    @Override
    public Object read(Object stored) {
        if (stored instanceof String) {
            return stored;
        }
        throw ConversionException.expected("text", stored);
    }

    @Override
    public boolean takesAnyText() {
        return true;
    }

    @Override
    public Object placeholder() {
        return "";
    }
}
