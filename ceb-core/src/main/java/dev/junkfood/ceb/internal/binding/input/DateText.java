package dev.junkfood.ceb.internal.binding.input;

import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.chrono.IsoChronology;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.FormatStyle;
import java.time.format.TextStyle;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads dates and times as people write them, and refuses those that have two readings. */
public final class DateText {
    private static final int LONGEST = 100;
    private static final Pattern YEAR_FIRST = Pattern.compile("(\\d{4})([-/. ]) ?(\\d{1,2})\\2 ?(\\d{1,2})\\.?");
    private static final Pattern YEAR_LAST = Pattern.compile("(\\d{1,2})([-/. ]) ?(\\d{1,2})\\2 ?(\\d{4})\\.?");
    private static final Pattern EAST_ASIAN = Pattern.compile("(\\d{4}) ?[年년] ?(\\d{1,2}) ?[月월] ?(\\d{1,2}) ?[日일]");
    private static final Pattern SHORT_YEAR = Pattern.compile("\\d{1,2}[-/. ]+(\\d{1,2}|\\p{L}+)[-/. ]+\\d{2}");
    private static final Pattern DAY = Pattern.compile("(\\d{1,2})(?:st|nd|rd|th|er)?");
    private static final Pattern TIME = Pattern.compile(
            "(\\d{1,2})(:\\d{2}(?::\\d{2}(?:[.,]\\d+)?)?) ?(?:([ap])\\.?m\\.?)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern DATE_AND_TIME = Pattern.compile(
            "(.*?\\d)(?:T|,? +)(" + TIME.pattern() + ") ?(?<offset>Z|UTC|GMT|[+-]\\d{2}(?::?\\d{2}(?::\\d{2})?)?)?",
            Pattern.CASE_INSENSITIVE);
    private static final Set<String> FILLERS = Set.of("", "of", "de", "г");

    private final Map<String, Month> months = new HashMap<>();
    private final Map<String, DayOfWeek> weekdays = new HashMap<>();
    private final boolean dayFirst;
    private final boolean monthFirst;

    public DateText(@Nullable Locale locale) {
        for (Month month : Month.values()) {
            learnEnglish(months, month);
        }
        months.put("sept", Month.SEPTEMBER);
        for (DayOfWeek weekday : DayOfWeek.values()) {
            learnEnglish(weekdays, weekday);
        }
        String pattern = "";
        if (locale != null) {
            pattern = DateTimeFormatterBuilder.getLocalizedDateTimePattern(
                    FormatStyle.SHORT, null, IsoChronology.INSTANCE, locale);
            for (TextStyle style :
                    List.of(TextStyle.FULL, TextStyle.FULL_STANDALONE, TextStyle.SHORT, TextStyle.SHORT_STANDALONE)) {
                for (Month month : Month.values()) {
                    months.put(word(month.getDisplayName(style, locale)), month);
                }
                for (DayOfWeek weekday : DayOfWeek.values()) {
                    weekdays.put(word(weekday.getDisplayName(style, locale)), weekday);
                }
            }
            // Some locales have only numbers for short month names, and a number must never pass for a name.
            months.keySet().removeIf(name -> name.chars().anyMatch(Character::isDigit));
        }
        // A locale that writes the year first says nothing about a date that ends with it.
        String order = pattern.replaceAll("[^dMy]", "");
        dayFirst = order.startsWith("d");
        monthFirst = order.startsWith("M");
    }

    private static <E extends Enum<E>> void learnEnglish(Map<String, E> names, E value) {
        names.put(word(value.name()), value);
        names.put(word(value.name()).substring(0, 3), value);
    }

    private static String word(String name) {
        return name.toLowerCase(Locale.ROOT).replace(".", "");
    }

    public LocalDate date(String sent) {
        String text = clean(sent);
        Matcher both = DATE_AND_TIME.matcher(text);
        if (!both.matches()) {
            return day(text);
        }
        // Spreadsheets add a midnight to plain dates. Any other time, or a zone, would be lost.
        if (both.group("offset") != null || !time(both.group(2)).equals(LocalTime.MIDNIGHT)) {
            throw new ConversionException("must be a date with no time, written as YYYY-MM-DD");
        }
        return day(both.group(1));
    }

    public LocalTime time(String sent) {
        Matcher time = matching(TIME, sent);
        int hour = Integer.parseInt(time.group(1));
        if (time.group(3) != null) {
            if (hour < 1 || hour > 12) {
                throw new DateTimeException("not an hour of a 12-hour clock");
            }
            hour = hour % 12 + (time.group(3).equalsIgnoreCase("p") ? 12 : 0);
        }
        return LocalTime.parse((hour < 10 ? "0" : "") + hour + time.group(2).replace(',', '.'));
    }

    public LocalDateTime localDateTime(String sent) {
        Matcher both = matching(DATE_AND_TIME, sent);
        if (both.group("offset") != null) {
            throw new ConversionException("must be a local date and time, with no time zone");
        }
        return day(both.group(1)).atTime(time(both.group(2)));
    }

    public OffsetDateTime offsetDateTime(String sent) {
        Matcher both = matching(DATE_AND_TIME, sent);
        String offset = both.group("offset");
        if (offset == null) {
            throw new ConversionException(
                    "is ambiguous: it has no time zone; add Z for UTC, or an offset such as +01:00");
        }
        return day(both.group(1))
                .atTime(time(both.group(2)))
                .atOffset(Character.isLetter(offset.charAt(0)) ? ZoneOffset.UTC : ZoneOffset.of(offset));
    }

    public ZonedDateTime zonedDateTime(String sent) {
        int zone = sent.indexOf('[');
        if (zone < 0 || !sent.endsWith("]")) {
            return offsetDateTime(sent).toZonedDateTime();
        }
        OffsetDateTime time = offsetDateTime(sent.substring(0, zone));
        ZonedDateTime zoned = time.atZoneSameInstant(ZoneId.of(sent.substring(zone + 1, sent.length() - 1)));
        if (!zoned.getOffset().equals(time.getOffset())) {
            throw new ConversionException(
                    "is ambiguous: its offset is not the one that its time zone has at that time");
        }
        return zoned;
    }

    private static Matcher matching(Pattern pattern, String sent) {
        Matcher matcher = pattern.matcher(clean(sent));
        if (!matcher.matches()) {
            throw new DateTimeException("no known form");
        }
        return matcher;
    }

    private static String clean(String sent) {
        if (sent.length() > LONGEST) {
            throw new DateTimeException("too long");
        }
        return Text.ascii(sent);
    }

    private LocalDate day(String text) {
        Matcher parts = YEAR_FIRST.matcher(text);
        if (parts.matches()) {
            return existing(number(parts, 1), number(parts, 3), number(parts, 4));
        }
        if (parts.usePattern(EAST_ASIAN).matches()) {
            return existing(number(parts, 1), number(parts, 2), number(parts, 3));
        }
        if (parts.usePattern(YEAR_LAST).matches()) {
            return yearLast(number(parts, 1), number(parts, 3), number(parts, 4));
        }
        if (parts.usePattern(SHORT_YEAR).matches()) {
            throw new ConversionException("is ambiguous: the year needs four digits; write it as YYYY-MM-DD");
        }
        return named(text);
    }

    private LocalDate yearLast(int first, int second, int year) {
        if (first > 12 || second > 12 || first == second || first == 0 || second == 0) {
            return existing(year, Math.min(first, second), Math.max(first, second));
        }
        if (!dayFirst && !monthFirst) {
            throw new ConversionException("is ambiguous: either number could be the month; write it as YYYY-MM-DD");
        }
        return dayFirst ? existing(year, second, first) : existing(year, first, second);
    }

    /** A month's name, a day and a year in any order, perhaps after a weekday. */
    private LocalDate named(String text) {
        List<String> words =
                new ArrayList<>(List.of(text.toLowerCase(Locale.ROOT).split("[-/., ]+", -1)));
        words.removeAll(FILLERS);
        DayOfWeek weekday = words.size() == 4 ? weekdays.get(words.get(0)) : null;
        Month month = null;
        int year = -1;
        int day = -1;
        for (String word : words.subList(weekday == null ? 0 : 1, words.size())) {
            Matcher dayOfMonth = DAY.matcher(word);
            if (day < 0 && dayOfMonth.matches()) {
                day = number(dayOfMonth, 1);
            } else if (year < 0 && word.matches("\\d{4}")) {
                year = Integer.parseInt(word);
            } else if (month == null && months.containsKey(word)) {
                month = months.get(word);
            } else {
                throw new DateTimeException("unknown word");
            }
        }
        if (month == null || year < 0 || day < 0) {
            throw new DateTimeException("a part is missing");
        }
        LocalDate date = existing(year, month.getValue(), day);
        if (weekday != null && weekday != date.getDayOfWeek()) {
            throw new ConversionException("names a weekday that the date does not fall on");
        }
        return date;
    }

    private static int number(Matcher parts, int group) {
        return Integer.parseInt(parts.group(group));
    }

    private static LocalDate existing(int year, int month, int day) {
        if (month < 1 || month > 12 || !YearMonth.of(year, month).isValidDay(day)) {
            throw new ConversionException("is not a date that exists");
        }
        return LocalDate.of(year, month, day);
    }
}
