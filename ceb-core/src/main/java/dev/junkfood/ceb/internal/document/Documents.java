package dev.junkfood.ceb.internal.document;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads the fields of the bus's own bookkeeping, where a missing or damaged value counts as none. */
public final class Documents {
    private Documents() {}

    public static long number(Map<String, Object> document, String name) {
        return document.get(name) instanceof Long number ? number : 0;
    }

    public static String text(Map<String, Object> document, String name) {
        return document.get(name) instanceof String text ? text : "";
    }

    public static Instant time(Map<String, Object> document, String name) {
        return document.get(name) instanceof Instant time ? time : Instant.EPOCH;
    }

    public static Map<String, Object> document(Map<String, Object> document, String name) {
        return requireNonNullElse(Fields.asDocument(document.get(name)), Map.of());
    }

    public static List<String> texts(Map<String, Object> document, String name) {
        return document.get(name) instanceof List<?> items
                ? items.stream().map(String::valueOf).toList()
                : List.of();
    }

    public static List<Map<String, Object>> list(Map<String, Object> document, String name) {
        return document.get(name) instanceof List<?> items
                ? items.stream()
                        .flatMap(item -> Stream.ofNullable(Fields.asDocument(item)))
                        .toList()
                : List.of();
    }
}
