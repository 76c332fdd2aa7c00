package dev.junkfood.ceb.internal.binding;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Base64;
import java.util.Currency;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The table of types that hold a single value. */
final class Scalars {
    private static final Pattern UUID_TEXT = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final String MOMENT = "a date and time with a zone, written as YYYY-MM-DDThh:mm:ssZ";

    private final Map<Class<?>, Codec> codecs = new ConcurrentHashMap<>();

    Scalars(@Nullable Locale locale) {
        codecs.put(String.class, new TextCodec());
        codecs.put(Boolean.class, new BooleanCodec());
        NumberText numbers = new NumberText(locale);
        for (Class<?> type : List.of(
                Byte.class,
                Short.class,
                Integer.class,
                Long.class,
                BigInteger.class,
                Float.class,
                Double.class,
                BigDecimal.class)) {
            codecs.put(type, new NumberCodec(type, numbers));
        }
        addTimes(new DateText(locale));
        add(UUID.class, "a UUID", Scalars::uuid, new UUID(0, 0));
        add(URI.class, "a URI", URI::create, URI.create(""));
        add(Character.class, "one character", Scalars::character, ' ');
        add(
                Currency.class,
                "a currency code such as EUR",
                text -> Currency.getInstance(text.toUpperCase(Locale.ROOT)),
                Currency.getInstance("XXX"));
        add(new FormattedCodec<>(
                Locale.class,
                "a language tag such as en-GB",
                text -> new Locale.Builder()
                        .setLanguageTag(text.replace('_', '-'))
                        .build(),
                Locale::forLanguageTag,
                Scalars::tag,
                Locale.ROOT));
        add(new FormattedCodec<>(
                char[].class, "text", String::toCharArray, String::toCharArray, String::new, new char[0]));
        add(new FormattedCodec<>(
                byte[].class,
                "Base64 text",
                text -> Base64.getDecoder()
                        .decode(text.replace('-', '+').replace('_', '/').replaceAll("[\r\n]", "")),
                Base64.getDecoder()::decode,
                Base64.getEncoder()::encodeToString,
                new byte[0]));
    }

    private void addTimes(DateText dates) {
        OffsetDateTime epoch = Instant.EPOCH.atOffset(ZoneOffset.UTC);
        add(LocalDate.class, "a date, written as YYYY-MM-DD", dates::date, LocalDate::parse, LocalDate.EPOCH);
        add(LocalTime.class, "a time, written as hh:mm or hh:mm:ss", dates::time, LocalTime::parse, LocalTime.MIDNIGHT);
        add(
                LocalDateTime.class,
                "a date and time, written as YYYY-MM-DDThh:mm",
                dates::localDateTime,
                LocalDateTime::parse,
                epoch.toLocalDateTime());
        add(Instant.class, MOMENT, text -> dates.zonedDateTime(text).toInstant(), Instant::parse, Instant.EPOCH);
        add(OffsetDateTime.class, MOMENT, dates::offsetDateTime, OffsetDateTime::parse, epoch);
        add(ZonedDateTime.class, MOMENT, dates::zonedDateTime, ZonedDateTime::parse, epoch.toZonedDateTime());
        add(OffsetTime.class, "a time with an offset, written as hh:mm+hh:mm", OffsetTime::parse, epoch.toOffsetTime());
        add(Year.class, "a year of four digits", Scalars::year, text -> Year.of(Integer.parseInt(text)), Year.of(1970));
        add(new FormattedCodec<>(
                YearMonth.class,
                "a month, written as YYYY-MM",
                YearMonth::parse,
                YearMonth::parse,
                month -> (month.getYear() > 9999 ? "+" : "") + month,
                YearMonth.of(1970, 1)));
        add(MonthDay.class, "a day of the year, written as --MM-DD", MonthDay::parse, MonthDay.of(1, 1));
        add(Duration.class, "a duration such as PT1H30M", Duration::parse, Duration.ZERO);
        add(Period.class, "a period such as P1Y2M3D", Period::parse, Period.ZERO);
        add(ZoneId.class, "a time zone such as Europe/Paris", ZoneId::of, ZoneOffset.UTC);
        add(ZoneOffset.class, "an offset such as +01:00", ZoneOffset::of, ZoneOffset.UTC);
    }

    /** Returns the codec for a class that is not primitive, or null if it does not hold a single value. */
    @Nullable
    Codec of(Class<?> type) {
        return type.isEnum() ? codecs.computeIfAbsent(type, Scalars::ofEnum) : codecs.get(type);
    }

    @Nullable
    Codec ofValue(Object value) {
        if (value instanceof Enum<?> constant) {
            return of(constant.getDeclaringClass());
        }
        return of(value instanceof ZoneId ? ZoneId.class : value.getClass());
    }

    private <V> void add(Class<V> type, String expected, Function<String, V> parse, V neutral) {
        add(type, expected, parse, parse, neutral);
    }

    private <V> void add(
            Class<V> type, String expected, Function<String, V> forgiving, Function<String, V> exact, V neutral) {
        add(new FormattedCodec<>(type, expected, forgiving, exact, Object::toString, neutral));
    }

    private void add(FormattedCodec<?> codec) {
        codecs.put(codec.type(), codec);
    }

    private static <E> Codec ofEnum(Class<E> type) {
        Map<String, E> constants = new LinkedHashMap<>();
        for (E constant : type.getEnumConstants()) {
            constants.put(((Enum<?>) constant).name(), constant);
        }
        Function<String, E> exact =
                name -> Optional.ofNullable(constants.get(name)).orElseThrow(IllegalArgumentException::new);
        Function<String, E> forgiving = text -> {
            if (constants.containsKey(text)) {
                return exact.apply(text);
            }
            String key = Names.key(text);
            // A leading dash is a sign, not a separator.
            List<String> alike = constants.keySet().stream()
                    .filter(name -> !text.startsWith("-") && Names.key(name).equals(key))
                    .toList();
            return exact.apply(alike.size() == 1 ? alike.get(0) : text);
        };
        return new FormattedCodec<>(
                type,
                "one of " + String.join(", ", constants.keySet()),
                forgiving,
                exact,
                constant -> ((Enum<?>) constant).name(),
                constants.values().stream().findFirst().orElse(null));
    }

    /** The JDK's own parser pads short groups, and so would accept a UUID that has lost a digit. */
    private static UUID uuid(String text) {
        require(UUID_TEXT.matcher(text).matches());
        return UUID.fromString(text);
    }

    private static Character character(String text) {
        require(text.length() == 1);
        return text.charAt(0);
    }

    private static Year year(String text) {
        require(text.matches("\\d{4}"));
        return Year.parse(text);
    }

    private static String tag(Locale locale) {
        String tag = locale.toLanguageTag();
        if (!Locale.forLanguageTag(tag).equals(locale)) {
            throw new ConversionException("is a locale that no language tag stands for");
        }
        return tag;
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw new IllegalArgumentException();
        }
    }
}
