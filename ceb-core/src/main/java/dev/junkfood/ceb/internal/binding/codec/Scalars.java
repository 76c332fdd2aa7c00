package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.DateText;
import dev.junkfood.ceb.internal.binding.input.NumberText;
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
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.Currency;
import java.util.Date;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The table of types that hold a single value. */
public final class Scalars {
    private static final Pattern UUID_TEXT = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");
    private static final String MOMENT = "a date and time with a zone, written as YYYY-MM-DDThh:mm:ssZ";

    private final Map<Class<?>, Codec> codecs = new HashMap<>();

    public Scalars(@Nullable Locale locale) {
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
        add(new FormattedCodec<>(
                Date.class,
                MOMENT,
                text -> date(dates.zonedDateTime(text).toInstant()),
                text -> date(Instant.parse(text)),
                Scalars::instant,
                date(Instant.EPOCH)));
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

    /** Returns the codec for a class that is neither primitive nor an enum, or null if it does not hold a single value. */
    public @Nullable Codec of(Class<?> type) {
        return codecs.get(type);
    }

    /** Returns the codec for a value in a field declared as Object. A Date has none, as it would come back as text. */
    @Nullable
    Codec ofValue(Object value) {
        if (value instanceof Enum<?> constant) {
            return new EnumCodec(constant.getDeclaringClass(), Map.of(), null);
        }
        return value instanceof Date ? null : of(value instanceof ZoneId ? ZoneId.class : value.getClass());
    }

    private <V> void add(Class<V> type, String expected, Function<String, V> parse, V placeholder) {
        add(type, expected, parse, parse, placeholder);
    }

    private <V> void add(
            Class<V> type, String expected, Function<String, V> forgiving, Function<String, V> exact, V placeholder) {
        add(new FormattedCodec<>(type, expected, forgiving, exact, Object::toString, placeholder));
    }

    private void add(FormattedCodec<?> codec) {
        codecs.put(codec.type(), codec);
    }

    @SuppressWarnings("JavaUtilDate") // The user's field asks for a Date.
    private static String instant(Date date) {
        if (date.getClass() != Date.class) {
            throw new ConversionException(
                    "is a " + date.getClass().getName() + ", which would read back as a plain Date");
        }
        return date.toInstant().toString();
    }

    private static Date date(Instant instant) {
        if (!instant.truncatedTo(ChronoUnit.MILLIS).equals(instant)) {
            throw new ConversionException("must not be more precise than a millisecond");
        }
        return Date.from(instant);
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
