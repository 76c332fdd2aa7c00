package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.host.LogContext;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** Reads the events after a position, and hands them to a handler. */
final class EventReader {
    private static final int BATCH = 200;

    private final RecordFinder records;
    private final Sequencer sequencer;

    private final Delivery delivery;

    EventReader(RecordFinder records, Sequencer sequencer, Delivery delivery) {
        this.records = records;
        this.sequencer = sequencer;

        this.delivery = delivery;
    }

    /** Returns the last position that this node knows of. */
    long lastPosition() {
        return sequencer.known().lastPosition();
    }

    /** Reads events of these stored types, or of all if there are none. */
    Batch between(long position, long last, Set<String> types) {
        if (position >= last) {
            return new Batch(List.of(), position);
        }
        Map<String, List<String>> filter =
                types.isEmpty() ? Map.of() : Map.of("_type", List.copyOf(new TreeSet<>(types)));
        List<EventRecord> events = records.events(new RecordQuery(
                RecordKind.EVENT, filter, new RecordQuery.Order("position", position, last, false, BATCH)));
        boolean more = events.size() == BATCH || ReadLimit.isReached(events, EventRecord::fields, ReadLimit.BYTES);
        return new Batch(events, more ? events.get(events.size() - 1).position() : last);
    }

    /** Returns what the handler threw. */
    Optional<Throwable> deliver(EventRecord event) {
        LogContext outer = LogContext.enter(
                Objects.toString(event.fields().get("command_id"), null),
                String.valueOf(event.fields().get("correlation_id")));
        try {
            delivery.accept(event);
            return Optional.empty();
        } catch (Exception | Error e) {
            return Optional.of(e);
        } finally {
            outer.restore();
            // An interrupt from the handler, or from closing, must not fail the write that saves the position.
            Thread.interrupted();
        }
    }

    /** Some events, and the position that is reached once they are handled. */
    record Batch(List<EventRecord> events, long end) {}

    Optional<EventRecord> find(String eventId) {
        return records.sequenced(RecordKind.EVENT, eventId).map(EventRecord.class::cast);
    }
}
