package dev.junkfood.ceb.store;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Store} adds so that values can be erased. Such a store also has {@linkplain Store#metadata() metadata}, and
 * its {@link Ledger#query} matches a record's {@code people}, which is a list of texts.
 */
public interface ErasableRecords {
    /**
     * Makes sure that a query on {@code people} costs no more than its answer. A bus calls it when it is built with a personal field.
     *
     * @throws IllegalStateException if the store's user may not do that
     */
    void indexPeople();

    /**
     * Checks that {@link #replace} would be allowed, and changes nothing.
     *
     * @throws IllegalStateException if the store's user may not change records
     */
    void checkMayReplace();

    /** Replaces each command or event whose {@code erased_by} is still the expected record's, or absent as it is there. */
    void replace(RecordKind kind, List<Replacement> replacements);

    /**
     * Returns the first pending rows, in any state and in the order of their ids, whose ids are above the given one. With a
     * person, only those whose command has that person among its {@code people}. A store may stop after 4 MiB.
     */
    List<PendingRow> pendingAfter(String id, @Nullable String person, int limit);

    /**
     * A conditional replacement of one record.
     *
     * @param expected the record as it was read
     * @param next what it becomes
     */
    record Replacement(Map<String, Object> expected, Map<String, Object> next) {}
}
