package dev.junkfood.ceb.internal.binding;

import static dev.junkfood.ceb.internal.binding.Samples.BINDER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.binding.input.Names;
import dev.junkfood.ceb.internal.binding.input.NumberText;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.Past;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.text.NumberFormat;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.UUID;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class BinderPropertiesTest {
    record Amount(BigDecimal value) {}

    record Day(LocalDate value) {}

    @Property(seed = "1", tries = 1000)
    void dataReadsBackAsTheMessageItCameFrom(
            @ForAll String text, @ForAll long a, @ForAll long b, @ForAll int n, @ForAll byte[] bytes) {
        Everything all = new Everything();
        all.text = Names.printable(text);
        all.number = n;
        all.large = a;
        all.huge = BigInteger.valueOf(a).multiply(BigInteger.valueOf(b));
        all.real = n % 9 == 0 ? -0.0 : Double.longBitsToDouble(a * 0x9E3779B97F4A7C15L);
        all.single = n % 7 == 0 ? Float.NaN : Float.intBitsToFloat(n * 0x9E3779B9);
        all.decimal = new BigDecimal(all.huge, n % 50);
        all.instant = Instant.ofEpochSecond(a >> 10, n);
        all.zoned = all.instant.atZone(ZoneId.of("Europe/Paris"));
        all.offset = all.zoned.toOffsetDateTime();
        all.offsetTime = all.offset.toOffsetTime();
        all.local = all.zoned.toLocalDateTime();
        all.date = all.local.toLocalDate();
        all.time = all.local.toLocalTime();
        all.year = Year.from(all.date);
        all.month = YearMonth.from(all.date);
        all.day = MonthDay.from(all.date);
        all.weekday = all.date.getDayOfWeek();
        all.duration = Duration.ofSeconds(b >> 1, n);
        all.period = Period.of(n, 1, -2);
        all.uuid = new UUID(a, b);
        all.bytes = bytes;
        all.array = new long[] {a, b};
        all.dates = new TreeSet<>(List.of(all.date, LocalDate.EPOCH));
        all.nested = Map.of(a, List.of(Optional.of(all.text), Optional.empty()));
        all.optional = Optional.of(all.decimal);
        all.any = Map.of("$a.b", List.of(a, true));
        ConversionFuzzTest.assertSurvivesStorage(BINDER.shape(Everything.class), all);
    }

    @Property(seed = "2", tries = 500)
    void aNumberInAnyCountrysFormIsReadRightOrCalledAmbiguous(@ForAll long digits, @ForAll byte choice) {
        List<String> tags = List.of("en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "pt-BR");
        Locale locale = Locale.forLanguageTag(tags.get(Math.floorMod(choice, tags.size())));
        BigDecimal number = BigDecimal.valueOf(digits, choice & 3);
        NumberFormat format = NumberFormat.getInstance(locale);
        format.setMinimumFractionDigits(number.scale());
        String text = format.format(number);
        assertThat(new NumberText(locale).parse(text, false)).as(text).isEqualTo(number);
        BindingResult<Amount> bound = BINDER.shape(Amount.class).bind(Map.of("value", text));
        if (!bound.isValid()) {
            assertThat(bound.violations().get(0).message()).contains("ambiguous");
        } else if (!text.matches("-?\\d+\\.\\d{3}")) {
            assertThat(bound.message().value()).as(text).isEqualTo(number);
        }
    }

    @Property(seed = "3", tries = 500)
    void aDateIsReadRightOrCalledAmbiguous(@ForAll short days) {
        LocalDate date = LocalDate.ofEpochDay(days);
        for (String pattern :
                List.of("d/M/uuuu", "MM/dd/uuuu", "dd.MM.uuuu", "uuuu/M/d", "d MMMM uuuu", "EEE, MMM d, uuuu")) {
            BindingResult<Day> bound = BINDER.shape(Day.class)
                    .bind(Map.of("value", date.format(DateTimeFormatter.ofPattern(pattern, Locale.US))));
            boolean twoReadings = pattern.matches("[dM]+[./].*")
                    && date.getDayOfMonth() <= 12
                    && date.getDayOfMonth() != date.getMonthValue();
            assertThat(bound.message().value()).isEqualTo(twoReadings ? null : date);
            assertThat(bound.isValid()).isNotEqualTo(twoReadings);
        }
    }

    public static class Trip {
        @Past
        public LocalDate from;

        public LocalDate to;

        @AssertTrue
        public boolean isOrdered() {
            return from.isBefore(to);
        }
    }

    @Test
    void rulesUseTheBindersClockAndOneThatMissesAValueIsAViolation() {
        try (Binder binder = new Binder(null, null, false, Clock.fixed(Instant.EPOCH, ZoneOffset.UTC), 8)) {
            MessageMapper<Trip> shape = binder.shape(Trip.class);
            assertThat(shape.bind(Map.of("from", "1980-01-02", "to", "1980-01-01"))
                            .violations())
                    .extracting(Violation::field)
                    .containsExactly("from", "ordered");
            assertThat(shape.bind(Map.of("from", "x")).violations())
                    .extracting(Violation::field)
                    .containsExactly("from");
            assertThat(shape.bind(Map.of()).violations())
                    .containsExactly(new Violation("", "lacks a value that one of its rules needs"));
        }
    }
}
