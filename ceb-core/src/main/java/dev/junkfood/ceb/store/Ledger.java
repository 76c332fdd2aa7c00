package dev.junkfood.ceb.store;

import dev.junkfood.ceb.internal.document.ReadLimit;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The part of a {@link Store} that only an erasure changes: numbered pages, and the commands and events that they list. */
public interface Ledger {
    /** Inserts a page, whose {@code _id} is its number. Returns false if that number is taken. */
    boolean append(Map<String, Object> page);

    /** Returns the page with the highest number, if that is above the given one. */
    Optional<Map<String, Object>> lastPageAbove(long number);

    /** Returns the first pages whose numbers are at or above the given one, in order. A store may stop after 4 MiB. */
    List<Map<String, Object>> pagesFrom(long number, int limit);

    /**
     * Inserts each record whose {@code _id} is free.
     *
     * @throws DamagedRecordException if the store will never accept one of them; the others may have been inserted
     */
    void copy(RecordKind kind, List<Map<String, Object>> records);

    /** Returns the commands or events with these ids, in any order. */
    List<Map<String, Object>> find(RecordKind kind, Collection<String> ids);

    /** As {@link #find(RecordKind, Collection)}, but stops at a size, as {@link #query(RecordQuery, long)} does. */
    default List<Map<String, Object>> find(RecordKind kind, Collection<String> ids, long mostBytes) {
        return ReadLimit.take(find(kind, ids).iterator(), record -> record, mostBytes);
    }

    /**
     * As {@link #query(RecordQuery)}, but stops with the record that brings the answer to this size, as
     * {@link Store#sizeOf} counts it. By default it reads them all first, so override it to bound the bus's memory.
     */
    default List<Map<String, Object>> query(RecordQuery query, long mostBytes) {
        return ReadLimit.take(query(query).iterator(), record -> record, mostBytes);
    }

    /** Returns the commands or events that match, in the query's order. */
    List<Map<String, Object>> query(RecordQuery query);

    /**
     * Returns the events that several subjects have above a version each, in any order. It stops at the limit, or at a size as
     * {@link #query(RecordQuery, long)} does. By default it makes a query for each subject, so override it to save round trips.
     */
    default List<Map<String, Object>> eventsAbove(Map<String, Long> versions, int limit, long mostBytes) {
        Iterator<Map<String, Object>> events = versions.entrySet().stream()
                .flatMap(known -> query(
                        new RecordQuery(
                                RecordKind.EVENT,
                                Map.of("subject", List.of(known.getKey())),
                                new RecordQuery.Order("version", known.getValue(), Long.MAX_VALUE, false, limit)),
                        mostBytes)
                        .stream())
                .limit(limit)
                .iterator();
        return ReadLimit.take(events, event -> event, mostBytes);
    }

    /**
     * Streams the {@code _id} and {@code page} fields of every document of a kind, however malformed. It gives each
     * document that was there at the start exactly once.
     */
    void forEachKey(RecordKind kind, Consumer<Map<String, Object>> action);

    /**
     * Reports the commands or events that are stored, but that a {@link #query} could miss because an index of the store's
     * own making is wrong. Verification calls it. By default there are none, as in a store whose database keeps every index.
     *
     * @param action takes a record's id, and a clause that gives the cause and the remedy
     */
    default void forEachHidden(RecordKind kind, BiConsumer<String, String> action) {}
}
