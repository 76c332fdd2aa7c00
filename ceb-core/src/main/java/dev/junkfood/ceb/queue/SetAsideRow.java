package dev.junkfood.ceb.queue;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * A pending row that a node has set aside, as damaged or wrongly signed.
 *
 * @param id its command's or its event's id
 * @param type the name of that command or event; empty if it cannot be read
 * @param subject its subject, or null
 * @param formerState what it was before, such as {@code finished} or {@code queued}
 * @param reason why it was set aside
 * @param since when, or null if that was not noted
 * @param verified whether this node finds nothing wrong with it, so that {@link CommandQueue#restore} will put it back
 */
public record SetAsideRow(
        String id,
        String type,
        @Nullable String subject,
        String formerState,
        String reason,
        @Nullable Instant since,
        boolean verified) {}
