package dev.junkfood.ceb.store;

import dev.junkfood.ceb.internal.document.PersonalValues;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the records of commands and events have in common. Sensitive values read {@code [redacted]}. */
public abstract sealed class MessageRecord extends StoredDocument permits CommandRecord, EventRecord {
    MessageRecord(Map<String, Object> fields) {
        super(fields);
    }

    /** Returns the name that it was stored under, such as {@code widget_create}. */
    public final String type() {
        return required("_type", String.class);
    }

    /** Returns the version of its class's schema when it was stored, 1 by default. */
    public final int schemaVersion() {
        return Math.toIntExact(number("schema_version", 1));
    }

    /** Returns when it was sent, by the sender's clock. Nothing is ordered by this. */
    public final Instant createdAt() {
        return required("created_at", Instant.class);
    }

    /** Returns who asked. */
    public final Optional<String> origin() {
        return optional("origin", String.class);
    }

    /** Returns the id that it shares with everything that came of the same request. */
    public final String correlationId() {
        return required("correlation_id", String.class);
    }

    /** Returns the trace context in which it was sent, if the sender's bus has a tracing hook. */
    public final Optional<String> trace() {
        return optional("trace", String.class);
    }

    /** Returns what it is about, such as {@code widget/Sprocket}. For a command on several subjects, the first. */
    public final Optional<String> subject() {
        return subjects().stream().findFirst();
    }

    /** Returns all that it is about, in the order in which the command named them. An event has one subject at most. */
    public final List<String> subjects() {
        return texts("subject");
    }

    /** Returns its own fields, in snake_case. */
    public final Map<String, Object> data() {
        return document("data", fields().get("data"));
    }

    /** Returns the number of the ledger page that lists it, or 0 until it is sequenced. */
    public final long page() {
        return number("page", 0);
    }

    /**
     * Returns where values have been erased from it, as JSON Pointers such as {@code /data/author}. If all its data has been
     * erased, that is {@code /data}.
     */
    public final List<String> erasedFields() {
        return PersonalValues.isDataErased(fields())
                ? List.of(PersonalValues.WHOLE_DATA)
                : PersonalValues.erasedPaths(fields());
    }
}
