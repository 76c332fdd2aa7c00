package dev.junkfood.benchmarks.harness;

import java.util.List;

/** Measurements of one quantity. */
public final class Samples {
    private final double[] sorted;

    /** Takes at least one value. */
    public Samples(List<Double> values) {
        sorted = values.stream().mapToDouble(Double::doubleValue).sorted().toArray();
        Check.that(sorted.length > 0, "Nothing was measured.");
    }

    /** Returns the middle value, or the mean of the middle two. */
    public double median() {
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }

    /** Returns the percentile by nearest rank: 0 is the least value and 100 the greatest. */
    public double percentile(int percent) {
        return sorted[Math.max(0, (int) Math.ceil(sorted.length * (double) percent / 100) - 1)];
    }
}
