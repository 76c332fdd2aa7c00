package dev.junkfood.settings;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a value's text as one type; {@code parser} throws for text that is not {@code kind}. */
record Conversion<T>(String kind, Function<String, T> parser) {
    private static final Pattern GROUPED_DIGITS = Pattern.compile("(?<=\\d)_(?=\\d)");
    private static final Pattern AMOUNT_AND_UNIT = Pattern.compile("(\\d+) ?(ms|s|m|h|d)");

    static final Conversion<String> TEXT = new Conversion<>("text", text -> text);
    static final Conversion<Integer> INT = new Conversion<>("a whole number", text -> Math.toIntExact(whole(text)));
    static final Conversion<Long> LONG = new Conversion<>("a whole number", Conversion::whole);
    static final Conversion<BigDecimal> DECIMAL =
            new Conversion<>("a number such as 12.50", text -> new BigDecimal(digits(text)));
    static final Conversion<Double> DOUBLE = new Conversion<>("a number such as 12.50", Conversion::finite);
    static final Conversion<Boolean> BOOLEAN = new Conversion<>("true or false", Conversion::truth);
    static final Conversion<Duration> DURATION =
            new Conversion<>("a duration such as 250ms, 30s, 5m, 2h, 7d or PT1H30M", Conversion::duration);

    T apply(String key, Value value) {
        if (!(value instanceof Value.Text text)) {
            throw mismatch(key, value, "not " + kind);
        }
        try {
            return parser.apply(text.text());
        } catch (IllegalArgumentException | DateTimeException e) {
            throw mismatch(key, value, "not " + kind);
        } catch (ArithmeticException e) {
            throw mismatch(key, value, "out of range for the type asked for");
        }
    }

    static SettingsException mismatch(String key, Value value, String problem) {
        String found;
        if (value instanceof Value.Text text) {
            found = '"' + text.text() + '"';
        } else if (value instanceof Value.Nothing) {
            found = "empty";
        } else {
            found = value instanceof Value.Items ? "a list" : "a section";
        }
        return new SettingsException(value.place() + ": \"" + key + "\" is " + found + ", which is " + problem + ".");
    }

    private static String digits(String text) {
        return GROUPED_DIGITS.matcher(text.strip()).replaceAll("");
    }

    private static long whole(String text) {
        return new BigInteger(digits(text)).longValueExact();
    }

    private static double finite(String text) {
        double number = new BigDecimal(digits(text)).doubleValue();
        if (Double.isInfinite(number)) {
            throw new ArithmeticException();
        }
        return number;
    }

    private static boolean truth(String text) {
        return switch (text.strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on", "1" -> true;
            case "false", "no", "off", "0" -> false;
            default -> throw new IllegalArgumentException();
        };
    }

    private static Duration duration(String text) {
        Matcher simple = AMOUNT_AND_UNIT.matcher(digits(text));
        if (!simple.matches()) {
            return Duration.parse(text.strip());
        }
        long amount = whole(simple.group(1));
        return switch (simple.group(2)) {
            case "ms" -> Duration.ofMillis(amount);
            case "s" -> Duration.ofSeconds(amount);
            case "m" -> Duration.ofMinutes(amount);
            case "h" -> Duration.ofHours(amount);
            default -> Duration.ofDays(amount);
        };
    }
}
