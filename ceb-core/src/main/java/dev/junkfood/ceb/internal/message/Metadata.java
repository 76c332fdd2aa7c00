package dev.junkfood.ceb.internal.message;

import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a sender says about a message, apart from its data: the values of {@code SendOptions}, and its cause. */
public record Metadata(
        @Nullable String origin,
        @Nullable String id,
        @Nullable String correlationId,
        @Nullable Instant runAt,
        @Nullable Long expectedVersion,
        Map<String, Long> expectedVersions,
        @Nullable String causationId) {

    public static final Metadata NONE = new Metadata(null, null, null, null, null, Map.of(), null);

    /** Names the event whose handler sends the message. */
    public Metadata causedBy(EventRecord event) {
        return new Metadata(origin, id, correlationId, runAt, expectedVersion, expectedVersions, event.id());
    }

    public Metadata withId(String given) {
        return new Metadata(origin, given, correlationId, runAt, expectedVersion, expectedVersions, causationId);
    }

    /** Takes the origin and the correlation id from the message's cause, where they are not set. */
    public Metadata under(MessageRecord cause) {
        return new Metadata(
                origin == null ? cause.origin().orElse(null) : origin,
                id,
                correlationId == null ? cause.correlationId() : correlationId,
                runAt,
                expectedVersion,
                expectedVersions,
                cause.id());
    }

    /**
     * Returns a name, an id or the like, which is fit to be stored.
     *
     * @throws IllegalArgumentException if it is blank, too long or not valid Unicode
     */
    public static String checked(String what, String text, int longest) {
        if (text.isBlank() || text.length() > longest || !Reasons.isWellFormed(text)) {
            throw new IllegalArgumentException("The " + what + " is blank, too long (" + text.length()
                    + " characters) or not valid Unicode. Give 1 to " + longest + " characters.");
        }
        return text;
    }
}
