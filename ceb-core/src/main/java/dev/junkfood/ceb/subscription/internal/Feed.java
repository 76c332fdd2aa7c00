package dev.junkfood.ceb.subscription.internal;

import dev.junkfood.ceb.internal.node.LogContext;
import dev.junkfood.ceb.internal.node.Node;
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
final class Feed {
    private static final int BATCH = 200;

    private final Node node;
    private final Set<String> types;
    private final Delivery delivery;

    Feed(Node node, Set<String> types, Delivery delivery) {
        this.node = node;
        this.types = types;
        this.delivery = delivery;
    }

    Batch after(long position) {
        long last = node.sequencer.known().lastPosition();
        if (position >= last) {
            return new Batch(List.of(), position);
        }
        Map<String, List<String>> filter =
                types.isEmpty() ? Map.of() : Map.of("_type", List.copyOf(new TreeSet<>(types)));
        List<EventRecord> events = node.records.events(new RecordQuery(
                RecordKind.EVENT, filter, new RecordQuery.Order("position", position, last, false, BATCH)));
        return new Batch(
                events, events.size() < BATCH ? last : events.get(BATCH - 1).position());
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
}
