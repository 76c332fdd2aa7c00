package dev.junkfood.benchmarks.harness;

/** One named measurement. */
public record Row(String name, Measurement measurement) {
    /** Measures, and adds what it found to the suite's report. */
    @FunctionalInterface
    public interface Measurement {
        /** Runs it, given the row's name. */
        void take(String name) throws Exception;
    }
}
