package dev.junkfood.benchmarks.harness;

import java.time.Duration;
import java.util.Locale;

/** How long and how large the runs are. */
public enum Effort {
    SMOKE,
    QUICK,
    FULL;

    /** Returns the amount for this effort. */
    public int pick(int smoke, int quick, int full) {
        return switch (this) {
            case SMOKE -> smoke;
            case QUICK -> quick;
            case FULL -> full;
        };
    }

    /** Returns the time for this effort. */
    public Duration millis(int smoke, int quick, int full) {
        return Duration.ofMillis(pick(smoke, quick, full));
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
