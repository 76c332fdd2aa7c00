package dev.junkfood.ceb.store;

import dev.junkfood.ceb.internal.document.ReadLimit;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The {@code pending} part of a {@link Store}. No two rows have the same id, or a lock in common. */
public interface PendingRows {
    /** Inserts each row whose id and lock are free, and returns for each whether it was inserted. */
    List<Boolean> insert(List<PendingRow> rows);

    /**
     * Applies each change whose row still has the expected token and state, and whose new lock is free. A finished row may keep its lock. A row that becomes finished gets a {@code stamp} and a {@code stamped_at} from the store.
     *
     * @return how many were applied
     */
    int update(List<Change> changes);

    /** Deletes each row that still has the given row's token. */
    void delete(List<PendingRow> rows);

    /** Returns the rows with these ids, in any order. */
    List<PendingRow> find(Collection<String> ids);

    /**
     * Returns the first finished rows by stamp, then serial. A store may leave out all fields but {@code _id},
     * {@code token}, {@code stamp}, {@code stamped_at}, {@code serial} and {@code bytes}.
     */
    List<PendingRow> finished(int limit);

    /** Returns a subject's finished rows whose last event has a version above the given one, in any order. */
    List<PendingRow> finishedOn(String subject, long aboveVersion);

    /**
     * Returns what {@link #finishedOn} does for each of some subjects, and their rows that are set aside. A row that is set aside
     * meanwhile must be among them in one state or the other.
     */
    default List<PendingRow> finishedOrSetAsideOn(Set<String> subjects, long aboveVersion) {
        List<PendingRow> rows = new ArrayList<>();
        subjects.forEach(subject -> rows.addAll(finishedOn(subject, aboveVersion)));
        list(PendingRow.State.SET_ASIDE, 0, Integer.MAX_VALUE).stream()
                .filter(row -> !Collections.disjoint(row.subjects(), subjects))
                .forEach(rows::add);
        return rows;
    }

    /** Returns the unfinished rows of the commands that one command has sent. A store may leave out their data. */
    default List<PendingRow> sentBy(String commandId) {
        return Stream.of(PendingRow.State.QUEUED, PendingRow.State.RUNNING, PendingRow.State.DEAD)
                .flatMap(state -> list(state, 0, Integer.MAX_VALUE).stream())
                .filter(row -> row.fields().get("command") instanceof Map<?, ?> command
                        && commandId.equals(command.get("causation_id")))
                .toList();
    }

    /** Returns the first running rows whose lease ended at or before the given time. A store may stop after 4 MiB. */
    List<PendingRow> expired(Instant now, int limit);

    /** Returns the first queued rows by waking time, up to now, that have one of the types and none of the subjects. */
    List<PendingRow> due(Instant now, Set<String> types, Set<String> skippedSubjects, int limit);

    /**
     * As {@link #due(Instant, Set, Set, int)}, but only rows that the node can perform, so that others cannot crowd them
     * out. A store may stop after 4 MiB.
     */
    default List<PendingRow> due(Instant now, Performable performable, Set<String> skippedSubjects, int limit) {
        for (int scanned = limit; ; scanned *= 4) {
            List<PendingRow> due = due(now, performable.schemaVersions().keySet(), skippedSubjects, scanned);
            List<PendingRow> own =
                    due.stream().filter(performable::includes).limit(limit).toList();
            if (own.size() == limit || due.size() < scanned) {
                return own;
            }
        }
    }

    /** Returns a subject's first queued row by due time, then serial. */
    Optional<PendingRow> firstQueuedOn(String subject);

    /** Returns a stretch of the rows in a state, by waking time. */
    List<PendingRow> list(PendingRow.State state, int skip, int limit);

    /** As {@link #list(PendingRow.State, int, int)}, but stops at a size, as {@link Ledger#query(RecordQuery, long)} does. */
    default List<PendingRow> list(PendingRow.State state, int skip, int limit, long mostBytes) {
        return ReadLimit.take(list(state, skip, limit).iterator(), PendingRow::fields, mostBytes);
    }

    /** Returns the number of rows in a state. */
    long count(PendingRow.State state);

    /**
     * A conditional replacement of one row.
     *
     * @param expected the row as its writer last saw it
     * @param next what it becomes
     * @param sameLease whether the stored waking time must equal the expected row's too, as in a takeover
     */
    record Change(PendingRow expected, PendingRow next, boolean sameLease) {}

    /**
     * The queued commands that one node can perform.
     *
     * @param schemaVersions the newest schema version that it reads, for each name that it knows
     * @param keyFingerprints its encryption keys, as a row's {@code sealed} names them before the colon
     */
    record Performable(Map<String, Integer> schemaVersions, Set<String> keyFingerprints) {
        /** Returns whether the node has the class, the schema version and the key that a row needs. */
        public boolean includes(PendingRow row) {
            return row.fields().get("command") instanceof Map<?, ?> command
                    && command.get("_type") instanceof String type
                    && schemaVersions.containsKey(type)
                    && !(command.get("schema_version") instanceof Long version && version > schemaVersions.get(type))
                    && (!(row.fields().get("sealed") instanceof String sealed)
                            || keyFingerprints.stream().anyMatch(key -> sealed.startsWith(key + ":")));
        }
    }
}
