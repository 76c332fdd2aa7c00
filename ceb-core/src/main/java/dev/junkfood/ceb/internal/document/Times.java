package dev.junkfood.ceb.internal.document;

import java.time.Instant;
import java.time.temporal.ChronoUnit;

/** A document holds times as whole milliseconds. */
public final class Times {
    private Times() {}

    public static Instant roundedUp(Instant time) {
        return time.plusNanos(999_999).truncatedTo(ChronoUnit.MILLIS);
    }
}
