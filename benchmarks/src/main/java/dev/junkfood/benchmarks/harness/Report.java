package dev.junkfood.benchmarks.harness;

import com.google.errorprone.annotations.FormatMethod;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** A suite's results: a table for people, then lines for programs. */
public final class Report {
    private static final String COLUMNS = "%-28s %12s %12s %8s %17s %7s  %s";

    private final List<String> table = new ArrayList<>();
    private final List<String> notes = new ArrayList<>();
    private final List<String> ratios = new ArrayList<>();
    private final List<String> figures = new ArrayList<>();

    /** Adds a ratio, with the least value that we aim for, or an empty text if there is none. */
    public void ratio(String name, String target, String against, Comparison runs) {
        Samples ratio = runs.ratios();
        table.add(format(
                COLUMNS,
                name,
                format("%,.0f", new Samples(runs.ours()).median()),
                format("%,.0f", new Samples(runs.theirs()).median()),
                format("%.3f", ratio.median()),
                format("%.3f to %.3f", ratio.percentile(0), ratio.percentile(100)),
                target,
                against));
        ratios.add(format("ratio %s %.3f", name, ratio.median()));
    }

    /** Adds a figure that is not a ratio. */
    public void figure(String name, double value, String unit) {
        figures.add(format("figure %s %.3f %s", name, value, unit));
    }

    /** Adds the p50 and p99 of times in milliseconds. */
    public void latency(String name, List<Double> millis) {
        Samples samples = new Samples(millis);
        String unit = "ms (" + millis.size() + " samples)";
        figure(name + "-p50", samples.percentile(50), unit);
        figure(name + "-p99", samples.percentile(99), unit);
    }

    /** Says that a row could not run, and why. */
    public void skipped(String name, String reason) {
        notes.add("skipped " + name + ": " + reason);
    }

    /** Prints everything. */
    public void print(PrintWriter out) {
        if (!table.isEmpty()) {
            out.println(format(COLUMNS, "row", "ours /s", "other /s", "median", "spread", "target", "other"));
            table.forEach(out::println);
            out.println();
        }
        Stream.of(notes, figures, ratios).flatMap(List::stream).forEach(out::println);
        out.flush();
    }

    @FormatMethod
    private static String format(String pattern, Object... values) {
        return String.format(Locale.ROOT, pattern, values);
    }
}
