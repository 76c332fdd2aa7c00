package dev.junkfood.ceb.internal.node;

import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.retry.RetryPolicy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the builder has settled for the parts of a node. */
public record NodeSettings(
        Host host,
        @Nullable SigningKeys keys,
        Duration lease,
        Duration patience,
        RetryPolicy retries,
        int cachedSubjects,
        boolean steppedByHand) {}
