package dev.junkfood.ceb.store;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request to {@link Ledger#query}.
 *
 * @param kind commands or events
 * @param anyOf for each top-level field, the texts of which it must equal one, or if it is a list hold one
 * @param from the earliest {@code created_at}, or null
 * @param until the first {@code created_at} that is too late, or null
 * @param order the order, and the stretch of it to return
 */
public record RecordQuery(
        RecordKind kind,
        Map<String, List<String>> anyOf,
        @Nullable Instant from,
        @Nullable Instant until,
        Order order) {

    /** Makes a query with no bounds in time. */
    public RecordQuery(RecordKind kind, Map<String, List<String>> anyOf, Order order) {
        this(kind, anyOf, null, null, order);
    }

    /**
     * A stretch of the records, by one numeric field.
     *
     * @param field {@code sequence} for commands; {@code position} for events, or {@code version} within one subject
     * @param above the field must be greater than this
     * @param through the field must be at most this
     * @param descending whether the highest comes first
     * @param limit the most records to return
     */
    public record Order(String field, long above, long through, boolean descending, int limit) {}
}
