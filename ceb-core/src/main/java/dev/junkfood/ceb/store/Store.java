package dev.junkfood.ceb.store;

import dev.junkfood.ceb.internal.document.Fields;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * The few atomic operations that the bus needs from a database. Retries, ordering, hashing and leases are the bus's
 * work, not the store's. Check an implementation with {@code StoreContract} from {@code ceb-test}.
 *
 * <p>A store is thread-safe. A write that returns is durable, and so is everything that the store had applied before it.
 * A call that cannot be completed in a bounded time throws {@link StoreUnavailableException}, and may still take effect,
 * even later. Only a single document need change atomically, and a scan need not be a snapshot.
 *
 * <p>A document is a map from text to null, {@code Boolean}, {@code String}, {@code Long}, {@code BigDecimal},
 * {@code Instant} (to the millisecond), or a list or map of these. It must come back exactly.
 */
public interface Store {
    /** Returns the time by the store's own clock, which all nodes share. */
    Instant now();

    /** Returns once everything that any read has shown so far is durable, unless it has been lost already. */
    void flush();

    /** Returns whether a call costs a round trip, so that concurrent senders should share one. True by default. */
    default boolean isRemote() {
        return true;
    }

    /**
     * Returns whether it can hold commands on several subjects. False by default, and a bus then refuses a class that
     * implements {@code OnSubjects}. Such a store keeps each of a row's {@linkplain PendingRow#locks() locks} unique, finds a
     * row under each of its {@linkplain PendingRow#subjects() subjects}, and matches a query against each text of a list.
     */
    default boolean holdsSeveralSubjects() {
        return false;
    }

    /** Returns the commands that are in flight, queued, or finished but not yet sequenced. */
    PendingRows pending();

    /** Returns the pages and the records that they list. */
    Ledger ledger();

    /** Returns the subscriptions' stored state. */
    SubscriptionRows subscriptions();

    /**
     * Returns where the nodes tell each other of their event types and signing keys: documents of the same shape as the
     * subscriptions', kept apart from them. By default there is no such place. A node then learns neither of the
     * events that a newer version has renamed, nor of a wrong key before the ledger has a page.
     */
    default Optional<SubscriptionRows> metadata() {
        return Optional.empty();
    }

    /**
     * Returns what erasing needs. By default a store cannot erase, and a bus then refuses a class that has a {@code @Personal}
     * field.
     */
    default Optional<ErasableRecords> erasable() {
        return Optional.empty();
    }

    /** Returns a document's size as the bus's limits count it: text as UTF-8, and 16 bytes for each value. */
    static long sizeOf(Map<String, Object> document) {
        return Fields.bytes(document);
    }
}
