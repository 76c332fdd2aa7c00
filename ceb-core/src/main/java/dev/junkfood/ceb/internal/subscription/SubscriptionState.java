package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** A subscription's row. Immutable: each change returns the next revision. docs/storage.md gives the format. */
record SubscriptionState(Map<String, Object> fields) {
    static SubscriptionState start(String name, long position) {
        return new SubscriptionState(Fields.withId(name)
                .put("revision", 1L)
                .put("position", position)
                .build());
    }

    String name() {
        return String.valueOf(fields.get("_id"));
    }

    long revision() {
        return number(fields, "revision");
    }

    long position() {
        return number(fields, "position");
    }

    int attempts() {
        return (int) number(fields, "attempts");
    }

    boolean isHeldBy(String holder) {
        return holder.equals(fields.get("holder"));
    }

    Instant leaseEnd() {
        return time("lease_end");
    }

    Instant retryAt() {
        return time("retry_at");
    }

    /** Counts the resets, so that a holder can tell that its position has become void. */
    long resets() {
        return number(fields, "resets");
    }

    boolean awaitsResetAction() {
        return number(fields, "resets_done") < resets();
    }

    List<ParkedEvent> parked() {
        List<ParkedEvent> parked = new ArrayList<>();
        if (fields.get("parked") instanceof List<?> items) {
            for (Object item : items) {
                Map<String, Object> event = Fields.asDocument(item);
                if (event != null) {
                    parked.add(new ParkedEvent(
                            String.valueOf(event.get("_id")),
                            number(event, "position"),
                            String.valueOf(event.get("_type")),
                            (int) number(event, "attempts"),
                            reason(event).orElse(new Reason("Unknown", "")),
                            event.containsKey("retrying")));
                }
            }
        }
        return parked;
    }

    SubscriptionStatus status(long lastPosition, Instant now) {
        long lag = Math.max(0, lastPosition - position());
        return new SubscriptionStatus(
                name(),
                position(),
                lag,
                leaseEnd().isAfter(now),
                attempts(),
                reason(fields).orElse(null),
                parked());
    }

    SubscriptionState heldBy(String holder, Instant leaseEnd) {
        return next(row -> row.put("holder", holder).put("lease_end", leaseEnd));
    }

    SubscriptionState released() {
        return next(row -> row.remove("holder", "lease_end"));
    }

    SubscriptionState at(long position) {
        return next(row -> row.put("position", position).remove("attempts", "error", "retry_at"));
    }

    SubscriptionState blocked(long position, int attempts, Reason error, Instant retryAt) {
        return next(row -> row.put("position", position)
                .put("attempts", (long) attempts)
                .putError(error.code(), error.message())
                .put("retry_at", retryAt));
    }

    SubscriptionState reset() {
        return at(0).next(row -> row.put("resets", resets() + 1).remove("parked"));
    }

    SubscriptionState resetDone() {
        return next(row -> row.put("resets_done", resets()));
    }

    /** Parks an event, in place of any entry that it has already. */
    SubscriptionState parking(ParkedEvent event) {
        List<ParkedEvent> parked = others(event.eventId());
        parked.add(event);
        parked.sort(Comparator.comparingLong(ParkedEvent::position));
        return withParked(parked);
    }

    SubscriptionState unparking(String eventId) {
        return withParked(others(eventId));
    }

    Optional<ParkedEvent> parked(String eventId) {
        return parked().stream()
                .filter(event -> event.eventId().equals(eventId))
                .findFirst();
    }

    private List<ParkedEvent> others(String eventId) {
        List<ParkedEvent> parked = parked();
        parked.removeIf(event -> event.eventId().equals(eventId));
        return parked;
    }

    private SubscriptionState withParked(List<ParkedEvent> parked) {
        List<Map<String, Object>> documents = parked.stream()
                .map(event -> Fields.withId(event.eventId())
                        .put("_type", event.type())
                        .put("position", event.position())
                        .put("attempts", (long) event.attempts())
                        .putError(event.error().code(), event.error().message())
                        .put("retrying", event.retrying() ? true : null)
                        .build())
                .toList();
        return next(row -> row.put("parked", documents.isEmpty() ? null : documents));
    }

    private SubscriptionState next(UnaryOperator<Fields> change) {
        return new SubscriptionState(change.apply(Fields.copyOf(fields))
                .put("revision", revision() + 1)
                .build());
    }

    private Instant time(String name) {
        return fields.get(name) instanceof Instant time ? time : Instant.EPOCH;
    }

    private static long number(Map<String, Object> document, String name) {
        return document.get(name) instanceof Long number ? number : 0;
    }

    private static Optional<Reason> reason(Map<String, Object> document) {
        return Optional.ofNullable(Fields.asDocument(document.get("error")))
                .map(error -> new Reason(String.valueOf(error.get("code")), String.valueOf(error.get("message"))));
    }
}
