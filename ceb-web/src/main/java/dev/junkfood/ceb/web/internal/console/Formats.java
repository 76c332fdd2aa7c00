package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.store.Reason;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Numbers, times and data as the pages show them. */
final class Formats {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);
    private static final int LONGEST_SUMMARY = 110;

    private Formats() {}

    record Entry(String name, String value) {}

    static String number(long number) {
        return String.format(Locale.ROOT, "%,d", number);
    }

    static String count(long number, String noun) {
        return number(number) + " " + noun + (number == 1 ? "" : "s");
    }

    static String time(Instant time) {
        return TIME.format(time);
    }

    /** Rounds down to the largest unit. */
    static String length(long seconds) {
        if (seconds >= 86_400) {
            return count(seconds / 86_400, "day");
        } else if (seconds >= 3600) {
            return count(seconds / 3600, "hour");
        }
        return seconds >= 60 ? count(seconds / 60, "minute") : count(seconds, "second");
    }

    static String fields(List<String> pointers) {
        return pointers.stream()
                .map(pointer -> pointer.equals("/data")
                        ? "all its data"
                        : pointer.equals("/error/message")
                                ? "its error's message"
                                : pointer.replaceFirst("^/data/", "")
                                        .replace('/', '.')
                                        .replace("~1", "/")
                                        .replace("~0", "~"))
                .collect(Collectors.joining(", "));
    }

    static String reason(Reason reason) {
        return reason.code() + (reason.message().isEmpty() ? "" : ": " + reason.message());
    }

    /** Flattens nested data into paths, such as {@code tags[0]}, and their values. */
    static List<Entry> entries(Map<String, Object> data) {
        List<Entry> entries = new ArrayList<>();
        data.forEach((name, value) -> flatten(name, value, entries));
        return entries;
    }

    static String summary(Map<String, Object> data) {
        String all = entries(data).stream()
                .filter(entry -> !entry.value().isEmpty())
                .limit(LONGEST_SUMMARY)
                .map(entry -> entry.name() + ": " + entry.value())
                .collect(Collectors.joining(" · "));
        return all.codePointCount(0, all.length()) > LONGEST_SUMMARY
                ? all.substring(0, all.offsetByCodePoints(0, LONGEST_SUMMARY)) + "…"
                : all;
    }

    private static void flatten(String path, @Nullable Object value, List<Entry> entries) {
        int before = entries.size();
        if (value instanceof Map<?, ?> map) {
            map.forEach((name, inner) -> flatten(path + "." + name, inner, entries));
        } else if (value instanceof List<?> list) {
            for (int i = 0; i < list.size(); i++) {
                flatten(path + "[" + i + "]", list.get(i), entries);
            }
        } else if (value != null) {
            entries.add(new Entry(path, value.toString()));
        }
        if (entries.size() == before) {
            entries.add(new Entry(path, ""));
        }
    }
}
