package dev.junkfood.ceb.internal.message;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.SubscriptionRows;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The event types that the versions of an application have registered on this store, in the order in which they first
 * appeared. It lets a node tell an event of a newer version from one whose class is gone. docs/storage.md gives the format.
 */
public final class EventCatalog {
    private static final Logger LOG = LoggerFactory.getLogger(EventCatalog.class);
    private static final String ID = "event_types";

    private final Store store;
    private final @Nullable SubscriptionRows metadata;
    private final Registry<?> own;
    private volatile long ownRevision = Long.MAX_VALUE;

    public EventCatalog(Store store, Registry<?> own) {
        this.metadata = store.metadata().orElse(null);
        this.store = store;
        this.own = own;
    }

    /** Adds this node's types, before it can send any event. */
    public void publish(Instant now) {
        if (metadata == null) {
            if (own.classes().stream().anyMatch(type -> type.names.size() > 1)) {
                LOG.warn(
                        "This store has no metadata, so nodes of an older version cannot learn of renamed events, and their filtered"
                                + " subscriptions would skip them. Implement Store.metadata(), or stop the old nodes before the new ones start.");
            }
            return;
        }
        while (true) {
            Types stored = read();
            List<Entry> added = own.classes().stream()
                    .filter(type -> stored.entries.stream().noneMatch(entry -> entry.names.containsAll(type.names)))
                    .map(type -> new Entry(type.names, stored.revision + 1, now))
                    .toList();
            if (added.isEmpty()) {
                // A read may show what another node wrote and a crash could still undo.
                store.flush();
                if (read().revision < stored.revision) {
                    continue;
                }
                ownRevision = own.classes().stream()
                        .flatMap(type -> stored.first(type.name).stream())
                        .mapToLong(Entry::revision)
                        .max()
                        .orElse(Long.MAX_VALUE);
                return;
            }
            Map<String, Object> next = Fields.withId(ID)
                    .put("revision", stored.revision + 1)
                    .put(
                            "types",
                            Stream.concat(stored.entries.stream(), added.stream())
                                    .map(Entry::fields)
                                    .toList())
                    .build();
            if (stored.revision == 0) {
                metadata.insert(next);
            } else {
                metadata.replace(stored.revision, next);
            }
        }
    }

    /** Returns the schema version that this node reads, for each name. */
    public Map<String, Integer> ownTypes() {
        return own.schemaVersions();
    }

    /** Returns the revision in which the last of this node's types appeared. */
    public long ownRevision() {
        return ownRevision;
    }

    public Types read() {
        Map<String, Object> stored =
                metadata == null ? Map.of() : metadata.find(ID).orElse(Map.of());
        List<Entry> entries = Documents.list(stored, "types").stream()
                .map(entry -> new Entry(
                        Documents.texts(entry, "names"),
                        Documents.number(entry, "revision"),
                        Documents.time(entry, "at")))
                .toList();
        return new Types(Documents.number(stored, "revision"), entries);
    }

    /** Returns whether this node has the class and the schema version to read an event. */
    public boolean canRead(EventRecord event) {
        return own.find(event.type())
                .filter(type -> type.schemaVersion >= event.schemaVersion())
                .isPresent();
    }

    public boolean knows(String type) {
        return own.find(type).isPresent();
    }

    /** One class's names, the current one first, with the revision and the time of their first appearance. */
    public record Entry(List<String> names, long revision, Instant at) {
        Map<String, Object> fields() {
            return Fields.copyOf(Map.of())
                    .put("names", names)
                    .put("revision", revision)
                    .put("at", at)
                    .build();
        }
    }

    /** The catalog at one moment. */
    public final class Types {
        private final long revision;
        private final List<Entry> entries;

        private Types(long revision, List<Entry> entries) {
            this.revision = revision;
            this.entries = entries;
        }

        /** Returns whether a newer version of the application wrote an event that this node cannot read. */
        public boolean isFromNewerVersion(EventRecord event) {
            if (knows(event.type())) {
                return !canRead(event);
            }
            return addedLater().containsKey(event.type())
                    || newNamesOf(own.names()).contains(event.type());
        }

        /** Returns the names, unknown to this node, that other versions have given to the classes with these names. */
        public Set<String> newNamesOf(Set<String> names) {
            return entries.stream()
                    .filter(entry -> entry.names.stream().anyMatch(names::contains))
                    .map(entry -> entry.names.get(0))
                    .filter(name -> !names.contains(name) && !knows(name))
                    .collect(Collectors.toSet());
        }

        /** Returns the types that appeared after the last of this node's. */
        public Map<String, Entry> addedLater() {
            Map<String, Entry> first = new HashMap<>();
            entries.forEach(entry -> entry.names.forEach(name -> first.putIfAbsent(name, entry)));
            first.entrySet().removeIf(type -> type.getValue().revision <= ownRevision || knows(type.getKey()));
            return first;
        }

        private Optional<Entry> first(String name) {
            return entries.stream().filter(entry -> entry.names.contains(name)).findFirst();
        }
    }
}
