package dev.junkfood.ceb.store;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The {@code pending} part of a {@link Store}. No two rows have the same id, or the same lock. */
public interface PendingRows {
    /** Inserts each row whose id and lock are free, and returns for each whether it was inserted. */
    List<Boolean> insert(List<PendingRow> rows);

    /**
     * Applies each change whose row still has the expected token and state, and whose new lock is free. A row that
     * becomes finished gets a {@code stamp} and a {@code stamped_at} from the store.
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

    /** Returns the first running rows whose lease ended at or before the given time. */
    List<PendingRow> expired(Instant now, int limit);

    /** Returns the first queued rows by waking time, up to now, that have one of the types and none of the subjects. */
    List<PendingRow> due(Instant now, Set<String> types, Set<String> skippedSubjects, int limit);

    /** Returns a subject's first queued row by due time, then serial. */
    Optional<PendingRow> firstQueuedOn(String subject);

    /** Returns a stretch of the rows in a state, by waking time. */
    List<PendingRow> list(PendingRow.State state, int skip, int limit);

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
}
