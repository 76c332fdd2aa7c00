package dev.junkfood.ceb.store;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.PersonalValues;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/** A command as it is stored: what was asked, by whom, and what came of it. Immutable. */
public final class CommandRecord extends MessageRecord {
    private static final List<CommandStatus> STATUSES = List.of(CommandStatus.values());

    /** Wraps a document, which nobody may change afterwards. */
    public CommandRecord(Map<String, Object> fields) {
        super(fields);
    }

    /** Returns how far it has come, or how it ended. */
    public CommandStatus status() {
        return choice("status", STATUSES);
    }

    /** Returns the id of the command that sent this one, or of the event whose handler did. */
    public Optional<String> causationId() {
        return optional("causation_id", String.class);
    }

    /** Returns the version that its sender expected the subject to have. */
    public Optional<Long> expectedVersion() {
        return optional("expected_version", Long.class);
    }

    /** Returns the versions that its sender expected, by subject. */
    public Map<String, Long> expectedVersions() {
        Map<String, Long> versions = new TreeMap<>();
        expectedVersion().ifPresent(version -> subject().ifPresent(subject -> versions.put(subject, version)));
        optional("expected_versions", Object.class)
                .map(stored -> document("expected_versions", stored))
                .ifPresent(stored ->
                        stored.keySet().forEach(subject -> versions.put(subject, Documents.number(stored, subject))));
        return Collections.unmodifiableMap(versions);
    }

    /** Returns the ids of the commands that it scheduled with its commit. */
    public List<String> scheduled() {
        return texts("scheduled");
    }

    /** Returns the ids of the commands that it asked to cancel. The status of each says whether that came in time. */
    public List<String> cancels() {
        return texts("cancels");
    }

    /** Returns the time for which it was queued; nothing if it was performed at once. */
    public Optional<Instant> runAt() {
        return optional("run_at", Instant.class);
    }

    /** Returns how often a worker has taken it from the queue; 0 if it was performed at once. */
    public int attempts() {
        return Math.toIntExact(number("attempts", 0));
    }

    /** Returns the refusal or the failure. For a queued command that was performed in the end, its last failure. */
    public Optional<Reason> error() {
        return optional("error", Object.class)
                .map(error -> document("error", error))
                .map(error -> new Reason(
                        String.valueOf(error.get("code")),
                        Objects.toString(error.get("message"), PersonalValues.SHOWN)));
    }

    /** Returns its place among the finished commands, 1, 2, 3 and so on, or 0 until it is sequenced. */
    public long sequence() {
        return number("sequence", 0);
    }
}
