package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.document.Digests;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * One version of the application, as a subscription's row lists it. The list is in the order of their first start, so a
 * later one is newer.
 *
 * @param id a digest of its filter and of the event types that it reads
 * @param types the stored names that it wants; empty for all
 * @param catalogRevision the revision of the event catalog that it knows
 * @param nodes until when each of its nodes counts as running
 */
record Version(String id, Set<String> types, long catalogRevision, Map<String, Instant> nodes) {
    static Version of(Set<String> types, Map<String, Integer> readable, long catalogRevision) {
        String id = Digests.of(Map.of("types", List.copyOf(new TreeSet<>(types)), "reads", readable.toString()))
                .substring(0, 16);
        return new Version(id, types, catalogRevision, Map.of());
    }

    static Version read(Map<String, Object> fields) {
        Map<String, Instant> nodes = new TreeMap<>();
        Documents.list(fields, "nodes")
                .forEach(node -> nodes.put(Documents.text(node, "_id"), Documents.time(node, "until")));
        return new Version(
                Documents.text(fields, "_id"),
                Set.copyOf(Documents.texts(fields, "types")),
                Documents.number(fields, "catalog_revision"),
                nodes);
    }

    Map<String, Object> fields() {
        return Fields.withId(id)
                .put("types", List.copyOf(new TreeSet<>(types)))
                .put("catalog_revision", catalogRevision)
                .put(
                        "nodes",
                        nodes.entrySet().stream()
                                .map(node -> Fields.withId(node.getKey())
                                        .put("until", node.getValue())
                                        .build())
                                .toList())
                .build();
    }

    boolean wants(String type) {
        return types.isEmpty() || types.contains(type);
    }

    /** Returns until when any of its nodes counts as running. */
    Instant until() {
        return nodes.values().stream().max(Comparator.naturalOrder()).orElse(Instant.EPOCH);
    }

    /** Notes a node, and forgets those that are gone. */
    Version withNode(String node, Instant until, Instant now) {
        Map<String, Instant> next = new TreeMap<>(nodes);
        next.values().removeIf(now::isAfter);
        next.put(node, until);
        return new Version(id, types, catalogRevision, next);
    }
}
