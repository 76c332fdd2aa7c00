package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.EventRecord;
import java.time.Instant;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * Why a subscription is not moving.
 *
 * @param since when it began, by the store's clock
 * @param eventId the event that it is stopped at; empty if there is none
 * @param eventPosition that event's position, or for {@code PAST_END} where the log ended
 * @param eventType that event's stored name
 */
public record Stall(Kind kind, Instant since, String eventId, long eventPosition, String eventType) {
    static Stall at(Kind kind, Instant since, EventRecord event) {
        return new Stall(kind, since, event.id(), event.position(), event.type());
    }

    static Optional<Stall> read(Map<String, Object> fields) {
        return Arrays.stream(Kind.values())
                .filter(kind -> kind.stored().equals(fields.get("kind")))
                .findFirst()
                .map(kind -> new Stall(
                        kind,
                        Documents.time(fields, "since"),
                        Documents.text(fields, "event_id"),
                        Documents.number(fields, "event_position"),
                        Documents.text(fields, "event_type")));
    }

    /** The position shows whether a release that knows nothing of stalls has moved the row since. */
    Map<String, Object> fields(long position) {
        return Fields.copyOf(Map.of())
                .put("kind", kind.stored())
                .put("position", position)
                .put("since", since)
                .put("event_id", eventId)
                .put("event_position", eventPosition)
                .put("event_type", eventType)
                .build();
    }

    /** The ways to stall. */
    public enum Kind {
        /** The handler throws. */
        FAILING,
        /** The handler has not returned for longer than a lease. */
        HUNG,
        /** The next event is for another version of the application. */
        WAITING,
        /** The reset action throws, or does not return. */
        RESETTING,
        /** The position was beyond the end of the log, as after a partial restore. */
        PAST_END;

        String stored() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
