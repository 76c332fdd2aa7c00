package dev.junkfood.ceb.subscription;

import dev.junkfood.ceb.store.Reason;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A subscription's stored state.
 *
 * @param name its name
 * @param position the last position that it is known to have handled
 * @param lag how many events come after that position
 * @param running whether some node holds its lease
 * @param attempts how often the next event has failed; 0 unless it is blocked
 * @param error the last of those failures, or null
 * @param parked the events that it gave up on
 */
public record SubscriptionStatus(
        String name,
        long position,
        long lag,
        boolean running,
        int attempts,
        @Nullable Reason error,
        List<ParkedEvent> parked) {}
