package dev.junkfood.benchmarks.harness;

/** Fails a run that did not do the work that it was timed for. */
public final class Check {
    private Check() {}

    /** Throws unless the condition holds. */
    public static void that(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException(otherwise);
        }
    }

    /** Throws unless the counts are equal. */
    public static void count(String what, long expected, long found) {
        if (expected != found) {
            throw new IllegalStateException("Expected " + expected + " " + what + ", but found " + found + ".");
        }
    }
}
