package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.NumberText;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Numbers of every width. A value either fits exactly or is refused. */
final class NumberCodec implements ScalarCodec {
    private static final Set<String> SPECIAL = Set.of("NaN", "Infinity", "-Infinity", "-0.0");

    private final Class<?> type;
    private final NumberText text;
    private final boolean binary;
    private final boolean whole;

    NumberCodec(Class<?> type, NumberText text) {
        this.type = type;
        this.text = text;
        this.binary = type == Double.class || type == Float.class;
        this.whole = !binary && type != BigDecimal.class;
    }

    @Override
    public @Nullable Object convert(Object sent) {
        if (sent instanceof CharSequence) {
            String trimmed = Text.trim(sent.toString());
            return trimmed.isEmpty() ? null : narrow(text.parse(trimmed, whole), sent);
        }
        BigDecimal number = decimal(sent);
        if (binary && number != null && type.isInstance(sent)) {
            return sent;
        }
        return narrow(number == null ? null : NumberText.bounded(number), sent);
    }

    @Override
    public Object write(Object value, WriteMode mode, int room) {
        if (value instanceof Long) {
            return value;
        }
        if (value instanceof Integer number) {
            return number.longValue();
        }
        if (binary && SPECIAL.contains(value.toString())) {
            return value.toString();
        }
        BigDecimal number = Objects.requireNonNull(decimal(value));
        return number.scale() == 0 && number.unscaledValue().bitLength() < Long.SIZE
                ? (Object) number.longValue()
                : number;
    }

    @Override
    public void check(Object value, int room) {}

    @Override
    public Object read(Object stored) {
        if (type.isInstance(stored)) {
            return stored;
        }
        if (stored instanceof Long number && type == Integer.class && number == number.intValue()) {
            return number.intValue();
        }
        if (binary && stored instanceof String special && SPECIAL.contains(special)) {
            return type == Double.class ? (Object) Double.valueOf(special) : (Object) Float.valueOf(special);
        }
        return narrow(decimal(stored), stored);
    }

    @Override
    public Object placeholder() {
        return narrow(BigDecimal.ZERO, 0);
    }

    /** Returns a finite number's value, and null for anything else. */
    static @Nullable BigDecimal decimal(Object value) {
        if (value instanceof BigDecimal number) {
            return number;
        }
        if (value instanceof Long || value instanceof Integer || value instanceof Short || value instanceof Byte) {
            return BigDecimal.valueOf(((Number) value).longValue());
        }
        if (value instanceof BigInteger number) {
            return new BigDecimal(number);
        }
        try {
            return value instanceof Number ? new BigDecimal(value.toString()) : null;
        } catch (NumberFormatException notFinite) {
            return null;
        }
    }

    private Object narrow(@Nullable BigDecimal number, Object source) {
        if (number == null) {
            throw ConversionException.expected(whole ? "a whole number" : "a number", source);
        }
        if (type == BigDecimal.class) {
            return number;
        }
        if (number.scale() != 0) {
            NumberText.bounded(number);
        }
        return binary ? toBinary(number) : toWhole(number);
    }

    private Object toWhole(BigDecimal number) {
        if (number.scale() > 0 && number.stripTrailingZeros().scale() > 0) {
            throw new ConversionException("must be a whole number");
        }
        BigInteger value = number.toBigInteger();
        if (type == BigInteger.class) {
            return value;
        }
        int bits = type == Long.class ? 63 : type == Integer.class ? 31 : type == Short.class ? 15 : 7;
        if (value.bitLength() > bits) {
            throw new ConversionException("must be between " + (-1L << bits) + " and " + ~(-1L << bits));
        }
        return switch (bits) {
            case 63 -> (Object) value.longValue();
            case 31 -> (Object) value.intValue();
            case 15 -> (Object) value.shortValue();
            default -> (Object) value.byteValue();
        };
    }

    /** Accepts a number if the nearest float or double gives the same digits back. */
    private Object toBinary(BigDecimal number) {
        String digits = number.toString();
        Number nearest = type == Double.class ? (Number) Double.valueOf(digits) : (Number) Float.valueOf(digits);
        if (!Double.isFinite(nearest.doubleValue())) {
            throw new ConversionException("is too large");
        }
        MathContext sent = new MathContext(number.stripTrailingZeros().precision());
        if (new BigDecimal(nearest.toString()).compareTo(number) != 0
                && new BigDecimal(nearest.doubleValue()).round(sent).compareTo(number) != 0) {
            throw new ConversionException("has more digits than can be kept exactly");
        }
        return nearest;
    }
}
