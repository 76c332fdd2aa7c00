package dev.junkfood.ceb.store;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The subscriptions of a {@link Store}: documents with their name as {@code _id}, and a numeric {@code revision}. */
public interface SubscriptionRows {
    /** Inserts a row. Returns false if its name is taken. */
    boolean insert(Map<String, Object> row);

    /** Replaces the row of the same name if it still has this revision, and returns whether it did. */
    boolean replace(long revision, Map<String, Object> row);

    /** Returns the row with this name. */
    Optional<Map<String, Object>> find(String name);

    /** Returns every row, by name. */
    List<Map<String, Object>> all();
}
