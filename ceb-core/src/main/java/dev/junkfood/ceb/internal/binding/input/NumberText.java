package dev.junkfood.ceb.internal.binding.input;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.text.DecimalFormatSymbols;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads numbers as people in different countries write them, and refuses those that have two readings. */
public final class NumberText {
    /** The most digits, and the largest exponent, that a caller may send. Arithmetic on more could take minutes. */
    static final int LIMIT = 1000;

    private static final Pattern PARTS = Pattern.compile("([+-]?)([0-9.,' ]++)(?:[eE]([+-]?[0-9]++))?");
    private static final Pattern TWO_READINGS = Pattern.compile("[1-9][0-9]{0,2}[.,][0-9]{3}");
    private static final Pattern DIGITS = Pattern.compile("[0-9]*+");
    // Groups of three, or India's groups of two that end in one of three.
    private static final Pattern GROUPED = Pattern.compile(
            "[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\\1[0-9]{3})*+|[1-9][0-9]?(?:,[0-9]{2}(?=,))++,[0-9]{3}");

    private final char localPoint;
    private final char localGrouping;

    public NumberText(@Nullable Locale locale) {
        DecimalFormatSymbols symbols = locale == null ? null : DecimalFormatSymbols.getInstance(locale);
        localPoint = symbols == null ? 0 : symbols.getDecimalSeparator();
        localGrouping = symbols == null ? 0 : symbols.getGroupingSeparator();
    }

    /** Returns the number, or null if the text is not one. {@code whole} says that it is meant for a whole number. */
    @Nullable
    public BigDecimal parse(String text, boolean whole) {
        if (text.length() > 2 * LIMIT) {
            throw tooLong();
        }
        Matcher parts = PARTS.matcher(
                Text.ascii(text).replace('’', '\'').replace('٫', '.').replace('٬', '\''));
        if (!parts.matches()) {
            return null;
        }
        String body = parts.group(2);
        String exponent = parts.group(3);
        int point = exponent != null ? Math.max(body.lastIndexOf('.'), body.lastIndexOf(',')) : point(body, whole);
        String integer = point < 0 ? body : body.substring(0, point);
        String fraction = point < 0 ? "" : body.substring(point + 1);
        if (!DIGITS.matcher(integer).matches()) {
            if (!GROUPED.matcher(integer).matches() || (point >= 0 && integer.indexOf(body.charAt(point)) >= 0)) {
                return null;
            }
            integer = integer.replaceAll("[^0-9]", "");
        }
        if (!DIGITS.matcher(fraction).matches() || (integer.isEmpty() && fraction.isEmpty())) {
            return null;
        }
        BigInteger power = exponent == null ? BigInteger.ZERO : new BigInteger(exponent);
        if (power.bitLength() > 16) {
            throw tooLong();
        }
        return bounded(new BigDecimal(
                new BigInteger(parts.group(1) + integer + fraction), fraction.length() - power.intValue()));
    }

    /** Finds the decimal point, or returns -1. */
    private int point(String body, boolean whole) {
        int last = Math.max(body.lastIndexOf('.'), body.lastIndexOf(','));
        if (last < 0 || body.indexOf(body.charAt(last)) != last) {
            return -1;
        }
        char mark = body.charAt(last);
        if (mark == localPoint || !TWO_READINGS.matcher(body).matches()) {
            return last;
        }
        if (mark == localGrouping) {
            return -1;
        }
        // 1.234 is how JSON, programs and a browser's number field write a fraction in every country.
        if (mark == '.' && !whole) {
            return last;
        }
        throw new ConversionException("is ambiguous: the " + (mark == ',' ? "comma" : "dot")
                + " could mark thousands or decimals; write thousands with no separator"
                + (whole ? "" : ", and decimals with a dot"));
    }

    public static BigDecimal bounded(BigDecimal number) {
        if (Math.abs((long) number.scale()) > LIMIT
                || number.unscaledValue().bitLength() > 4 * LIMIT
                || number.precision() > LIMIT) {
            throw tooLong();
        }
        return number;
    }

    private static ConversionException tooLong() {
        return new ConversionException(
                "is out of range: a number may have up to " + LIMIT + " digits and an exponent up to " + LIMIT);
    }
}
