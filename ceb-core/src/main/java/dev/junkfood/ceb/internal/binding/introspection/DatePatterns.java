package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonFormat;
import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.codec.FormattedCodec;
import dev.junkfood.ceb.internal.binding.codec.MapCodec;
import java.text.ParsePosition;
import java.text.SimpleDateFormat;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalQuery;
import java.util.Date;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TimeZone;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Lets parameters follow the pattern of a field's {@code @JsonFormat}. What is stored stays ISO 8601. */
final class DatePatterns {
    private static final Map<Class<?>, TemporalQuery<?>> QUERIES = Map.of(
            LocalDate.class, LocalDate::from,
            LocalTime.class, LocalTime::from,
            LocalDateTime.class, LocalDateTime::from,
            Instant.class, Instant::from,
            OffsetDateTime.class, parsed -> ZonedDateTime.from(parsed).toOffsetDateTime(),
            OffsetTime.class, OffsetTime::from,
            ZonedDateTime.class, ZonedDateTime::from,
            Year.class, Year::from,
            YearMonth.class, YearMonth::from,
            MonthDay.class, MonthDay::from);

    private DatePatterns() {}

    /** @throws IllegalArgumentException if the field has a format that cannot be honoured for this codec */
    static Codec apply(Codec codec, FieldUse use) {
        JsonFormat format = use.annotations().first(JsonFormat.class);
        if (format == null) {
            return codec;
        }
        // Parameters may give any single value as text.
        boolean asText = format.shape() == JsonFormat.Shape.STRING && MapCodec.isScalar(codec);
        if (format.shape() != JsonFormat.Shape.ANY && !asText) {
            throw use.unsupported("@JsonFormat(shape = " + format.shape() + ")");
        }
        if (format.pattern().isEmpty()) {
            return codec;
        }
        if (!(codec instanceof FormattedCodec<?> text)
                || !(text.type() == Date.class || QUERIES.containsKey(text.type()))) {
            throw use.unsupported("@JsonFormat(pattern = ...) on a value that is not a date or a time");
        }
        try {
            JsonFormat.Value value = JsonFormat.Value.from(format);
            return text.alsoReading(text.type() == Date.class ? dates(value) : times(value, text.type()));
        } catch (IllegalArgumentException malformed) {
            throw use.error("has a @JsonFormat whose pattern is not valid. Correct it: " + malformed.getMessage());
        }
    }

    private static Locale locale(JsonFormat.Value format) {
        return format.hasLocale() ? format.getLocale() : Locale.ENGLISH;
    }

    private static Function<String, @Nullable Object> times(JsonFormat.Value format, Class<?> type) {
        // Strict parsing refuses 30 February, but needs an era to go with the usual "yyyy".
        DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().appendPattern(format.getPattern());
        DateTimeFormatter formatter = (format.getPattern().contains("y")
                        ? builder.parseDefaulting(ChronoField.ERA, 1)
                        : builder)
                .toFormatter(locale(format))
                .withResolverStyle(ResolverStyle.STRICT)
                .withZone(format.hasTimeZone() ? format.getTimeZone().toZoneId() : null);
        TemporalQuery<?> query = Objects.requireNonNull(QUERIES.get(type));
        return text -> {
            try {
                return formatter.parse(text, query);
            } catch (DateTimeException otherForm) {
                return null;
            }
        };
    }

    private static Function<String, @Nullable Object> dates(JsonFormat.Value format) {
        SimpleDateFormat prototype = new SimpleDateFormat(format.getPattern(), locale(format));
        prototype.setLenient(false);
        prototype.setTimeZone(format.hasTimeZone() ? format.getTimeZone() : TimeZone.getTimeZone(ZoneOffset.UTC));
        return text -> {
            ParsePosition position = new ParsePosition(0);
            Date date = ((SimpleDateFormat) prototype.clone()).parse(text, position);
            return position.getIndex() == text.length() ? date : null;
        };
    }
}
