package dev.junkfood.ceb.audit;

import dev.junkfood.ceb.internal.document.Times;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Which commands or events to list. Immutable: each method returns a new query. By default it matches everything, oldest
 * first, 100 at a time. Values are compared as exact text.
 */
public final class AuditQuery {
    /** The most records that one listing can hold. */
    public static final int MAX_LIMIT = 10_000;

    private static final AuditQuery ALL = new AuditQuery(Map.of(), null, null, false, 0, 100);

    private final Map<String, List<String>> anyOf;
    private final @Nullable Instant from;
    private final @Nullable Instant until;
    private final boolean newestFirst;
    private final long after;
    private final int limit;

    private AuditQuery(
            Map<String, List<String>> anyOf,
            @Nullable Instant from,
            @Nullable Instant until,
            boolean newestFirst,
            long after,
            int limit) {
        this.anyOf = anyOf;
        this.from = from;
        this.until = until;
        this.newestFirst = newestFirst;
        this.after = after;
        this.limit = limit;
    }

    /** Returns the query that matches everything. */
    public static AuditQuery all() {
        return ALL;
    }

    /** Keeps one type, such as {@code widget_create}. A bus's audit log includes its former names. */
    public AuditQuery type(String name) {
        return where("_type", name);
    }

    /** Keeps what this origin asked for. */
    public AuditQuery origin(String origin) {
        return where("origin", origin);
    }

    /**
     * Keeps the commands that ended this way. Events have no status.
     *
     * @throws IllegalArgumentException if the status is not final: unfinished commands are listed apart
     */
    public AuditQuery status(CommandStatus status) {
        if (!status.isFinished()) {
            throw new IllegalArgumentException("status is \"" + status
                    + "\", but only finished commands are in the ledger. Ask for the unfinished commands instead.");
        }
        return where("status", status.toString());
    }

    /** Keeps what is about this subject. */
    public AuditQuery subject(String subject) {
        return where("subject", subject);
    }

    /** Keeps what shares this correlation id. */
    public AuditQuery correlationId(String id) {
        return where("correlation_id", id);
    }

    /** Keeps what was created at or after this time. */
    public AuditQuery from(Instant time) {
        return new AuditQuery(anyOf, nextMillisecond("from", time), until, newestFirst, after, limit);
    }

    /** Keeps what was created before this time. */
    public AuditQuery until(Instant time) {
        return new AuditQuery(anyOf, from, nextMillisecond("until", time), newestFirst, after, limit);
    }

    /** Lists from the end of the ledger backwards. */
    public AuditQuery newestFirst() {
        return new AuditQuery(anyOf, from, until, true, after, limit);
    }

    /**
     * Goes on after a cursor, in the query's direction: a listing's {@link Listing#next()}, an event's position or a
     * command's sequence. 0 is the beginning.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public AuditQuery after(long cursor) {
        if (cursor < 0) {
            throw new IllegalArgumentException("after is " + cursor + ". Give 0, or the \"next\" of the last listing.");
        }
        return new AuditQuery(anyOf, from, until, newestFirst, cursor, limit);
    }

    /**
     * Lists at most this many.
     *
     * @throws IllegalArgumentException unless it is from 1 to {@link #MAX_LIMIT}
     */
    public AuditQuery limit(int most) {
        if (most < 1 || most > MAX_LIMIT) {
            throw new IllegalArgumentException("limit is " + most + ", but must be from 1 to " + MAX_LIMIT + ".");
        }
        return new AuditQuery(anyOf, from, until, newestFirst, after, most);
    }

    /** Returns the cursor that it starts after. */
    public long cursor() {
        return after;
    }

    /**
     * Returns it as a store takes it, for records up to a sequence or position. Applications have no need of this.
     *
     * @throws IllegalArgumentException if it asks for events by status
     */
    public RecordQuery toRecordQuery(RecordKind kind, long last) {
        if (kind == RecordKind.EVENT && anyOf.containsKey("status")) {
            throw new IllegalArgumentException("status is a filter for commands: an event has none. Leave it out.");
        }
        String field = kind == RecordKind.EVENT ? "position" : "sequence";
        RecordQuery.Order order = newestFirst
                ? new RecordQuery.Order(field, 0, after == 0 ? last : Math.min(last, after - 1), true, limit)
                : new RecordQuery.Order(field, after, last, false, limit);
        return new RecordQuery(kind, anyOf, from, until, order);
    }

    private AuditQuery where(String field, String value) {
        Map<String, List<String>> more = new TreeMap<>(anyOf);
        more.put(field, List.of(value));
        return new AuditQuery(Collections.unmodifiableMap(more), from, until, newestFirst, after, limit);
    }

    /** Stored times are whole milliseconds, so rounding up keeps both an inclusive and an exclusive bound exact. */
    private static Instant nextMillisecond(String name, Instant time) {
        if (Math.abs(time.getEpochSecond()) > Long.MAX_VALUE / 2000) {
            throw new IllegalArgumentException(name + " is " + time + ", which no record can be near. Leave it out.");
        }
        return Times.roundedUp(time);
    }
}
