package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.document.Pointers;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/** A subscription's row. Immutable: each change returns the next revision. docs/storage.md gives the format. */
public record SubscriptionState(Map<String, Object> fields) {
    private static final int MOST_VERSIONS = 16;
    private static final int MOST_PASSED = 200;

    static SubscriptionState start(String name, long position) {
        return new SubscriptionState(Fields.withId(name)
                .put("revision", 1L)
                .put("position", position)
                .build());
    }

    public String name() {
        return String.valueOf(fields.get("_id"));
    }

    long revision() {
        return Documents.number(fields, "revision");
    }

    public long position() {
        return Documents.number(fields, "position");
    }

    public int attempts() {
        return (int) Documents.number(fields, "attempts");
    }

    boolean isHeldBy(String holder) {
        return holder.equals(fields.get("holder"));
    }

    public Instant leaseEnd() {
        return Documents.time(fields, "lease_end");
    }

    Instant retryAt() {
        return Documents.time(fields, "retry_at");
    }

    /** Counts the resets, so that a holder can tell that its position has become void. */
    long resets() {
        return Documents.number(fields, "resets");
    }

    boolean awaitsResetAction() {
        return Documents.number(fields, "resets_done") < resets();
    }

    public List<ParkedEvent> parked() {
        return Documents.list(fields, "parked").stream()
                .map(event -> new ParkedEvent(
                        String.valueOf(event.get("_id")),
                        Documents.number(event, "position"),
                        String.valueOf(event.get("_type")),
                        (int) Documents.number(event, "attempts"),
                        reason(event).orElse(new Reason("Unknown", "")),
                        event.containsKey("retrying")))
                .toList();
    }

    public SubscriptionStatus status(long lastPosition, Instant now) {
        long lag = Math.max(0, lastPosition - position());
        return new SubscriptionStatus(
                name(), position(), lag, leaseEnd().isAfter(now), attempts(), error().orElse(null), parked());
    }

    /** Returns why it is not moving, unless it has moved since that was noted. */
    public Optional<Stall> stall() {
        Map<String, Object> stall = Documents.document(fields, "stall");
        return Stall.read(stall).filter(any -> Documents.number(stall, "position") == position());
    }

    public Optional<Reason> error() {
        return reason(fields);
    }

    /** Returns until when some node has run it, or stood by for it. */
    public Instant lastRunning() {
        return versions().stream()
                .map(Version::until)
                .reduce(leaseEnd(), (one, other) -> one.isAfter(other) ? one : other);
    }

    boolean isStalled(Stall.Kind kind) {
        return stall().filter(stall -> stall.kind() == kind).isPresent();
    }

    boolean isRemoved() {
        return fields.containsKey("removed") && !fields.containsKey("holder");
    }

    List<Version> versions() {
        return Documents.list(fields, "versions").stream().map(Version::read).toList();
    }

    /** Returns whether an operator has let it go past the events of a type that it would wait at. */
    boolean isIgnored(String type) {
        return Documents.texts(fields, "ignored").contains(type);
    }

    boolean isPassed(String type) {
        return passed().stream().anyMatch(event -> event.type().equals(type));
    }

    /** Returns the first event of each type that it went past, though a version that is running now wants that type. */
    public List<Passed> missed(Instant now) {
        List<Version> running = versions().stream()
                .filter(version -> version.until().isAfter(now))
                .toList();
        return passed().stream()
                .filter(event ->
                        !isIgnored(event.type()) && running.stream().anyMatch(version -> version.wants(event.type())))
                .toList();
    }

    /** Notes that a node of a version runs until a time. */
    SubscriptionState withNode(Version version, String node, Instant until, Instant now) {
        List<Version> versions = new ArrayList<>(versions());
        if (versions.stream().noneMatch(known -> known.id().equals(version.id()))) {
            versions.add(version);
        }
        versions.replaceAll(known -> known.id().equals(version.id()) ? known.withNode(node, until, now) : known);
        List<Version> kept = versions.subList(Math.max(0, versions.size() - MOST_VERSIONS), versions.size());
        return next(row ->
                row.put("versions", kept.stream().map(Version::fields).toList()).remove("removed"));
    }

    /** Notes a stall. One that goes on keeps its start. */
    SubscriptionState stalled(Stall stall) {
        Instant since = stall().filter(
                        old -> old.kind() == stall.kind() && old.eventId().equals(stall.eventId()))
                .map(Stall::since)
                .orElse(stall.since());
        Stall noted = new Stall(stall.kind(), since, stall.eventId(), stall.eventPosition(), stall.eventType());
        return next(row -> row.put("stall", noted.fields(position())));
    }

    SubscriptionState passing(EventRecord event, Instant now) {
        List<Passed> passed = new ArrayList<>(passed());
        passed.add(new Passed(event.type(), event.position(), now));
        return withPassed(passed.subList(Math.max(0, passed.size() - MOST_PASSED), passed.size()));
    }

    SubscriptionState forgetting(List<Passed> missed) {
        return withPassed(
                passed().stream().filter(event -> !missed.contains(event)).toList());
    }

    /** Sets the types to go past. */
    SubscriptionState ignoring(List<String> types) {
        return next(row -> row.put("ignored", types.isEmpty() ? null : types));
    }

    List<String> ignored() {
        return Documents.texts(fields, "ignored");
    }

    /** The row stays, since the store's user may have no right to delete it, but it holds nothing more. */
    SubscriptionState removed() {
        return start(name(), position()).next(row -> row.put("removed", true)).following(this);
    }

    /** Returns this state as the revision after another. */
    SubscriptionState following(SubscriptionState before) {
        return new SubscriptionState(
                Fields.copyOf(fields).put("revision", before.revision() + 1).build());
    }

    private List<Passed> passed() {
        return Documents.list(fields, "passed").stream()
                .map(event -> new Passed(
                        Documents.text(event, "_type"),
                        Documents.number(event, "position"),
                        Documents.time(event, "at")))
                .toList();
    }

    private SubscriptionState withPassed(List<Passed> passed) {
        List<Map<String, Object>> documents = passed.stream()
                .map(event -> Fields.copyOf(Map.of())
                        .put("_type", event.type())
                        .put("position", event.position())
                        .put("at", event.at())
                        .build())
                .toList();
        return next(row -> row.put("passed", documents.isEmpty() ? null : documents));
    }

    SubscriptionState heldBy(String holder, Instant leaseEnd) {
        return next(row -> row.put("holder", holder).put("lease_end", leaseEnd));
    }

    SubscriptionState released() {
        return next(row -> row.remove("holder", "lease_end"));
    }

    SubscriptionState at(long position) {
        return next(row -> row.put("position", position).remove("attempts", "error", "retry_at", "stall"));
    }

    SubscriptionState blocked(long position, int attempts, Reason error, Instant retryAt) {
        return next(row -> row.put("position", position)
                .put("attempts", (long) attempts)
                .putError(error.code(), error.message())
                .put("retry_at", retryAt));
    }

    SubscriptionState reset() {
        return at(0).next(row -> row.put("resets", resets() + 1).remove("parked", "passed", "ignored"));
    }

    SubscriptionState resetDone() {
        return at(position()).next(row -> row.put("resets_done", resets()));
    }

    /** Parks an event, in place of any entry that it has already. */
    SubscriptionState parking(ParkedEvent event) {
        List<ParkedEvent> parked = others(event.eventId());
        parked.add(event);
        parked.sort(Comparator.comparingLong(ParkedEvent::position));
        return withParked(parked);
    }

    /** Returns the state without the messages of the errors that these events caused, or nothing if it has none. */
    Optional<SubscriptionState> withoutErrorsOf(Set<String> eventIds) {
        List<String> messages = new ArrayList<>();
        if (eventIds.contains(Documents.text(Documents.document(fields, "stall"), "event_id"))
                || (!fields.containsKey("stall") && attempts() > 0)) {
            messages.add(PersonalValues.ERROR_MESSAGE);
        }
        List<ParkedEvent> parked = parked();
        for (int i = 0; i < parked.size(); i++) {
            if (eventIds.contains(parked.get(i).eventId())) {
                messages.add("/parked/" + i + PersonalValues.ERROR_MESSAGE);
            }
        }
        return Optional.of(Pointers.with(fields, messages, PersonalValues.SHOWN))
                .filter(next -> !next.equals(fields))
                .map(SubscriptionState::new);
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
        List<ParkedEvent> parked = new ArrayList<>(parked());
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

    private static Optional<Reason> reason(Map<String, Object> document) {
        return Optional.ofNullable(Fields.asDocument(document.get("error")))
                .map(error -> new Reason(String.valueOf(error.get("code")), String.valueOf(error.get("message"))));
    }

    /** The first event of a type that the subscription went past. */
    public record Passed(String type, long position, Instant at) {}
}
