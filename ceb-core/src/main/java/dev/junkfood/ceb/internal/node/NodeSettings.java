package dev.junkfood.ceb.internal.node;

import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.message.SizeLimits;
import dev.junkfood.ceb.internal.queue.QueueCipher;
import dev.junkfood.ceb.retry.RetryPolicy;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What the builder has settled for the parts of a node. {@code BusBuilder} documents each value. */
public record NodeSettings(
        Host host,
        @Nullable SigningKeys keys,
        QueueCipher cipher,
        SizeLimits limits,
        Duration lease,
        Duration storeWait,
        Duration outageWait,
        Duration subjectWait,
        RetryPolicy retries,
        int workers,
        int cachedSubjects,
        boolean steppedByHand) {}
