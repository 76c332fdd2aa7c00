package dev.junkfood.ceb.store;

import dev.junkfood.ceb.internal.document.Documents;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** A row of {@link PendingRows}, with accessors for the fields that the bus and a store act on. Immutable. */
public final class PendingRow extends StoredDocument {
    private static final List<State> STATES = List.of(State.values());

    /** The order of {@link PendingRows#finished}. It tolerates damaged rows, which come first. */
    public static final Comparator<PendingRow> BY_STAMP = Comparator.<PendingRow>comparingLong(row -> row.key("stamp"))
            .thenComparingLong(row -> row.key("stamped_at"))
            .thenComparingLong(row -> row.key("serial"));

    /** The order of a subject's queue. It tolerates damaged rows, which come first. */
    public static final Comparator<PendingRow> BY_DUE_TIME =
            Comparator.<PendingRow>comparingLong(row -> row.key("due_at")).thenComparingLong(row -> row.key("serial"));

    /** Wraps a document, which nobody may change afterwards. */
    public PendingRow(Map<String, Object> fields) {
        super(fields);
    }

    /** Returns the text that every change but a renewal replaces, so that a stale writer matches nothing. */
    public String token() {
        return required("token", String.class);
    }

    /** Returns its state. */
    public State state() {
        return choice("state", STATES);
    }

    /** Returns its command's subject; of several, the first. */
    public Optional<String> subject() {
        return subjects().stream().findFirst();
    }

    /**
     * Returns its command's subjects. The field {@code subject} holds one as text, and several as a list of documents, each
     * with a {@code name}. It tolerates a damaged field, which names none.
     */
    public List<String> subjects() {
        return fields().get("subject") instanceof String one
                ? List.of(one)
                : Documents.list(fields(), "subject").stream()
                        .map(each -> Documents.text(each, "name"))
                        .toList();
    }

    /** Returns the subject while this row holds it; of several, the first. */
    public Optional<String> lock() {
        return locks().stream().findFirst();
    }

    /** Returns the subjects that this row holds. The field {@code lock} holds one as text, and several as a list. */
    public List<String> locks() {
        return texts("lock");
    }

    /** Returns when it needs attention: the end of a running row's lease, or a queued row's next attempt. */
    public Optional<Instant> wakeAt() {
        return optional("wake_at", Instant.class);
    }

    /** Returns its place in the queue; nothing if it was never queued. */
    public Optional<Instant> dueAt() {
        return optional("due_at", Instant.class);
    }

    /** Returns the command; nothing if the row carries an event that was sent outside any command. */
    public Optional<CommandRecord> command() {
        Object command = fields().get("command");
        return command == null ? Optional.empty() : Optional.of(new CommandRecord(document("command", command)));
    }

    /** Returns the events that were committed with it. */
    public List<EventRecord> events() {
        List<?> stored = Objects.requireNonNullElse(nullable("events", List.class), List.of());
        List<EventRecord> events = new ArrayList<>(stored.size());
        for (int i = 0; i < stored.size(); i++) {
            events.add(new EventRecord(document("events", stored.get(i))));
        }
        return events;
    }

    /** Returns the version of its last event, or 0. */
    public long version() {
        return number("version", 0);
    }

    private long key(String name) {
        Object value = fields().get(name);
        if (value instanceof Instant time) {
            return time.toEpochMilli();
        }
        return value instanceof Long number ? number : Long.MIN_VALUE;
    }

    /** Where a row is in its life. {@link #toString()} gives the stored spelling. */
    public enum State {
        /** Held under a lease by a sender or a worker. */
        RUNNING,
        /** Waiting for a worker. */
        QUEUED,
        /** Out of attempts. */
        DEAD,
        /** Committed, and waiting for the sequencer. */
        FINISHED,
        /** Damaged or wrongly signed, and kept for an operator. */
        SET_ASIDE;

        private final String stored = name().toLowerCase(Locale.ROOT);

        @Override
        public String toString() {
            return stored;
        }
    }
}
