package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.Listing;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.web.internal.Query;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Commands over time, as bars stacked by outcome. Coordinates are in a box of 1,000 by 100. */
record Chart(String caption, String start, String end, String peak, List<Bar> bars, List<Total> totals) {
    static final int MOST_COMMANDS = 2_000;

    private static final int SLOTS = 48;
    private static final int BATCH = 250;
    private static final long[] STEPS = {
        1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400
    };

    record Bar(String x, String y, String height, String tone, String label) {}

    record Total(String tone, String count, String href) {}

    private record Point(long second, CommandStatus status) {}

    /** Charts the latest commands that match; null if there are none. */
    static @Nullable Chart of(AuditLog log, AuditQuery matching, Function<CommandStatus, String> hrefOf) {
        List<Point> points = read(log, matching);
        if (points.isEmpty()) {
            return null;
        }
        LongSummaryStatistics seconds = points.stream().mapToLong(Point::second).summaryStatistics();
        long step = step(seconds.getMax() - seconds.getMin());
        long start = (Math.floorDiv(seconds.getMax(), step) - SLOTS + 1) * step;
        int[][] counts = new int[SLOTS][CommandStatus.values().length];
        points.forEach(point -> counts[(int) ((point.second() - start) / step)][
                Query.statuses(true).indexOf(point.status())]++);
        int peak = Stream.of(counts)
                .mapToInt(slot -> IntStream.of(slot).sum())
                .max()
                .orElseThrow();

        List<Bar> bars = new ArrayList<>();
        for (int slot = 0; slot < SLOTS; slot++) {
            stack(slot, counts[slot], peak, Instant.ofEpochSecond(start + slot * step), bars);
        }
        List<Total> totals = Query.statuses(true).stream()
                .map(status -> new Total(
                        status.toString(),
                        Formats.number(points.stream()
                                .filter(point -> point.status() == status)
                                .count()),
                        hrefOf.apply(status)))
                .toList();
        String caption = (points.size() < MOST_COMMANDS ? "" : "The latest ") + Formats.count(points.size(), "command")
                + ", " + Formats.length(step) + " to a bar";
        return new Chart(
                caption,
                Formats.time(Instant.ofEpochSecond(start)),
                Formats.time(Instant.ofEpochSecond(start + SLOTS * step)),
                Formats.number(peak),
                bars,
                totals);
    }

    private static void stack(int slot, int[] counts, int peak, Instant from, List<Bar> bars) {
        double top = 100;
        for (int i = 0; i < counts.length; i++) {
            if (counts[i] > 0) {
                double height = 100.0 * counts[i] / peak;
                top -= height;
                String status = Query.statuses(true).get(i).toString();
                bars.add(new Bar(
                        decimal(slot * 1000.0 / SLOTS + 2),
                        decimal(top),
                        decimal(height),
                        status,
                        counts[i] + " " + status + " from " + Formats.time(from)));
            }
        }
    }

    private static List<Point> read(AuditLog log, AuditQuery matching) {
        List<Point> points = new ArrayList<>();
        long cursor = 0;
        for (int read = 0; read < MOST_COMMANDS; ) {
            Listing<CommandRecord> batch =
                    log.commands(matching.newestFirst().after(cursor).limit(Math.min(BATCH, MOST_COMMANDS - read)));
            read += batch.items().size();
            batch.items().forEach(command -> point(command).ifPresent(points::add));
            if (batch.items().isEmpty()) {
                break;
            }
            cursor = batch.next();
        }
        return points;
    }

    private static Optional<Point> point(CommandRecord command) {
        try {
            return Optional.of(new Point(command.createdAt().getEpochSecond(), command.status()))
                    .filter(point -> point.status().isFinished());
        } catch (DamagedRecordException shownInItsRow) {
            return Optional.empty();
        }
    }

    /** The shortest round length at which the span fits, wherever the slots' edges fall. */
    private static long step(long span) {
        long least = span / (SLOTS - 1) + 1;
        return LongStream.of(STEPS).filter(step -> step >= least).findFirst().orElse((least / 86_400 + 1) * 86_400);
    }

    private static String decimal(double number) {
        return String.format(Locale.ROOT, "%.2f", number);
    }
}
