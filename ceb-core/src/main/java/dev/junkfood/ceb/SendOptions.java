package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.store.MessageRecord;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What a sender says about a message, apart from its data. Immutable: each method returns new options. */
public final class SendOptions {
    private static final SendOptions DEFAULTS = new SendOptions(null, null, null, null, null, Map.of());
    private static final Instant LATEST = Instant.parse("9999-12-31T23:59:59Z");

    private final @Nullable String origin;
    private final @Nullable String id;
    private final @Nullable String correlationId;
    private final @Nullable Instant runAt;
    private final @Nullable Long expectedVersion;
    private final Map<String, Long> expectedVersions;

    private SendOptions(
            @Nullable String origin,
            @Nullable String id,
            @Nullable String correlationId,
            @Nullable Instant runAt,
            @Nullable Long expectedVersion,
            Map<String, Long> expectedVersions) {
        this.origin = origin;
        this.id = id;
        this.correlationId = correlationId;
        this.runAt = runAt;
        this.expectedVersion = expectedVersion;
        this.expectedVersions = expectedVersions;
    }

    /** Returns the defaults: no origin, a generated id that is also the correlation id, and no delay. */
    public static SendOptions defaults() {
        return DEFAULTS;
    }

    /** Returns the defaults with an origin, as {@link #withOrigin} sets it. */
    public static SendOptions from(String origin) {
        return DEFAULTS.withOrigin(origin);
    }

    /**
     * Says who asked, such as {@code user:7}.
     *
     * @throws IllegalArgumentException if it is blank or has more than 512 characters
     */
    public SendOptions withOrigin(String who) {
        return new SendOptions(
                Metadata.checked("origin", who, 512), id, correlationId, runAt, expectedVersion, expectedVersions);
    }

    /**
     * Gives the message the caller's own id. Sending that id again has no further effect, and replays the outcome.
     *
     * @throws IllegalArgumentException if it is blank or has more than 256 characters
     */
    public SendOptions withId(String callersId) {
        return new SendOptions(
                origin,
                Metadata.checked("id", callersId, 256),
                correlationId,
                runAt,
                expectedVersion,
                expectedVersions);
    }

    /**
     * Links the message to others that come of the same request.
     *
     * @throws IllegalArgumentException if it is blank or has more than 256 characters
     */
    public SendOptions withCorrelationId(String correlation) {
        return new SendOptions(
                origin,
                id,
                Metadata.checked("correlation id", correlation, 256),
                runAt,
                expectedVersion,
                expectedVersions);
    }

    /**
     * Queues the command, to run no sooner than this time by the store's clock. A time in the past means now.
     *
     * @throws IllegalArgumentException if it is after the year 9999
     */
    public SendOptions withRunAt(Instant time) {
        if (time.isAfter(LATEST)) {
            throw new IllegalArgumentException("The time to run is " + time + ". Give one before the year 10000.");
        }
        return new SendOptions(origin, id, correlationId, time, expectedVersion, expectedVersions);
    }

    /**
     * Has the command refused, with the code {@code VersionConflict}, unless its subject is at this version when its
     * turn comes. A subject with no events is at 0.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public SendOptions withExpectedVersion(long version) {
        return new SendOptions(origin, id, correlationId, runAt, checked(version), expectedVersions);
    }

    /**
     * As {@link #withExpectedVersion(long)}, for one of the command's subjects. Call it once for each subject to check.
     *
     * @throws IllegalArgumentException if the version is negative
     */
    public SendOptions withExpectedVersion(String subject, long version) {
        Map<String, Long> more = new TreeMap<>(expectedVersions);
        more.put(subject, checked(version));
        return new SendOptions(origin, id, correlationId, runAt, expectedVersion, Collections.unmodifiableMap(more));
    }

    /** Returns who asked. */
    public Optional<String> origin() {
        return Optional.ofNullable(origin);
    }

    /** Returns the caller's id. */
    public Optional<String> id() {
        return Optional.ofNullable(id);
    }

    /** Returns the correlation id. */
    public Optional<String> correlationId() {
        return Optional.ofNullable(correlationId);
    }

    /** Returns the time to run. */
    public Optional<Instant> runAt() {
        return Optional.ofNullable(runAt);
    }

    /** Returns the version that the subject is expected to have. */
    public Optional<Long> expectedVersion() {
        return Optional.ofNullable(expectedVersion);
    }

    /** Returns the versions that are expected of subjects by name. */
    public Map<String, Long> expectedVersions() {
        return expectedVersions;
    }

    Metadata metadata() {
        return new Metadata(origin, id, correlationId, runAt, expectedVersion, expectedVersions, null);
    }

    /** Takes the origin and the correlation id from the message's cause, where they are not set. */
    SendOptions under(MessageRecord cause) {
        Metadata inherited = metadata().under(cause);
        return new SendOptions(
                inherited.origin(), id, inherited.correlationId(), runAt, expectedVersion, expectedVersions);
    }

    private static long checked(long version) {
        if (version < 0) {
            throw new IllegalArgumentException("The expected version is " + version + ". Give 0 for a new subject.");
        }
        return version;
    }
}
