package dev.junkfood.ceb.internal.health;

import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** How long ago something was, by the store's clock. */
final class Ages {
    private Ages() {}

    /** Returns zero if the time is not known, or has not come. */
    static Duration since(Optional<Instant> time, Instant now) {
        return time.filter(now::isAfter)
                .map(then -> Duration.between(then, now))
                .orElse(Duration.ZERO);
    }
}
