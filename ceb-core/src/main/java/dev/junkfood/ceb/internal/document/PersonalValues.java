package dev.junkfood.ceb.internal.document;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The forms that a record takes as its personal values are committed to and erased. docs/erasure.md specifies them. */
public final class PersonalValues {
    public static final String PEOPLE = "people";
    public static final String ERASED_BY = "erased_by";
    /** The path that stands for all of a record's data. */
    public static final String WHOLE_DATA = "/data";

    public static final String ERROR_MESSAGE = "/error/message";

    /** What a reader is shown in place of an erased text. */
    public static final String SHOWN = "[erased]";

    private static final String DATA_ERASED = "data_erased";

    private PersonalValues() {}

    /** Sets a new record's data, with a commitment to each value that {@code people} names by its path in the record. */
    public static Fields putData(Fields record, Map<String, Object> data, Map<String, String> people) {
        record.put("data", data);
        if (people.isEmpty()) {
            return record;
        }
        Map<String, Object> root = Map.of("data", data);
        List<Map<String, Object>> entries = new ArrayList<>();
        people.forEach((path, person) ->
                entries.add(Commitment.to(path, person, requireNonNull(Pointers.get(root, path)))
                        .fields()));
        return record.put(PEOPLE, List.copyOf(new TreeSet<>(people.values()))).put("personal", List.copyOf(entries));
    }

    /** An error's message may repeat a personal value in any form, so it is erased with any of the command's values. */
    public static Map<String, Object> committingToError(Map<String, Object> command) {
        Object message = hasAny(command) ? Pointers.get(command, ERROR_MESSAGE) : null;
        if (message == null) {
            return command;
        }
        List<Map<String, Object>> entries = new ArrayList<>(Documents.list(command, "personal"));
        entries.add(Commitment.to(ERROR_MESSAGE, null, message).fields());
        return Fields.copyOf(command).put("personal", List.copyOf(entries)).build();
    }

    /** Returns whether the record was stored with personal values, which may since have been erased. */
    public static boolean hasAny(Map<String, Object> record) {
        return record.containsKey(PEOPLE);
    }

    public static boolean isDataErased(Map<String, Object> record) {
        return Boolean.TRUE.equals(record.get(DATA_ERASED));
    }

    /** Returns the paths that each erasing command took from the record, by that command's id. A malformed field names none. */
    public static Map<String, List<String>> erasedBy(Map<String, Object> record) {
        if (!(record.get(ERASED_BY) instanceof List<?> entries)) {
            return Map.of();
        }
        Map<String, List<String>> paths = new LinkedHashMap<>();
        for (Map<String, Object> entry : Documents.list(record, ERASED_BY)) {
            List<String> own = Documents.texts(entry, "paths");
            if (!own.isEmpty() && entry.equals(erasedByEntry(Documents.text(entry, "command"), own))) {
                paths.put(Documents.text(entry, "command"), own);
            }
        }
        return paths.size() == entries.size() ? paths : Map.of();
    }

    /** Returns the record once a command has erased these paths from it. */
    public static Map<String, Object> erased(Map<String, Object> record, String commandId, List<String> paths) {
        List<Map<String, Object>> entries = new ArrayList<>();
        erasedBy(record).forEach((earlier, taken) -> entries.add(erasedByEntry(earlier, taken)));
        entries.add(erasedByEntry(commandId, paths));
        return Fields.copyOf(paths.contains(WHOLE_DATA) ? withoutData(record) : without(record, paths))
                .put(ERASED_BY, List.copyOf(entries))
                .build();
    }

    private static Map<String, Object> erasedByEntry(String commandId, List<String> paths) {
        return Fields.copyOf(Map.of("command", commandId)).put("paths", paths).build();
    }

    public static List<String> erasedPaths(Map<String, Object> record) {
        return Commitment.in(record).stream()
                .filter(value -> value.isErasedIn(record))
                .map(Commitment::path)
                .toList();
    }

    /** Returns the digest that a page lists. Erasing a personal value does not change it. */
    public static String digest(Map<String, Object> record) {
        Map<String, Object> covered = erasedBy(record).isEmpty()
                ? record
                : Fields.copyOf(record).remove(ERASED_BY).build();
        List<String> paths =
                Commitment.in(record).stream().map(Commitment::path).toList();
        return Digests.of(paths.isEmpty() ? covered : without(covered, paths));
    }

    /** Returns the record without the values at these paths, and without their salts. */
    private static Map<String, Object> without(Map<String, Object> record, Collection<String> paths) {
        Set<String> wanted = new HashSet<>(paths);
        List<String> gone = new ArrayList<>();
        List<?> entries = record.get("personal") instanceof List<?> stored ? stored : List.of();
        for (int i = 0; i < entries.size(); i++) {
            if (entries.get(i) instanceof Map<?, ?> entry
                    && entry.get("path") instanceof String path
                    && wanted.contains(path)) {
                gone.add(path);
                gone.add("/personal/" + i + "/salt");
            }
        }
        return Pointers.with(record, gone, null);
    }

    /** Returns what remains of a record when all its data is erased. */
    public static Map<String, Object> withoutData(Map<String, Object> record) {
        Map<String, Object> rest = Fields.copyOf(record)
                .remove(PEOPLE, "personal")
                .put("data", Map.of())
                .put(DATA_ERASED, true)
                .build();
        return Pointers.with(rest, List.of(ERROR_MESSAGE), null);
    }

    /** Returns the record as one person may see it: with no value of anybody else's. */
    public static Map<String, Object> shownTo(String person, Map<String, Object> record) {
        if (Documents.texts(record, PEOPLE).equals(List.of(person))) {
            return record;
        }
        List<String> hidden = new ArrayList<>(List.of(ERROR_MESSAGE));
        List<Map<String, Object>> own = new ArrayList<>();
        for (Commitment value : Commitment.in(record)) {
            if (person.equals(value.fields().get("person"))) {
                own.add(value.fields());
            } else {
                hidden.add(value.path());
            }
        }
        return Fields.copyOf(Pointers.with(record, hidden, null))
                .put(PEOPLE, List.of(person))
                .put("personal", List.copyOf(own))
                .build();
    }

    /** Returns the text of each value that belongs to none of these people, longest first. */
    public static List<String> texts(Map<String, Object> record, Collection<String> exceptOf) {
        List<String> texts = new ArrayList<>();
        for (Commitment value : Commitment.in(record)) {
            if (exceptOf.stream().noneMatch(value::isOf)) {
                addTexts(Pointers.get(record, value.path()), texts);
            }
        }
        texts.sort(Comparator.comparingInt(String::length).reversed());
        return texts;
    }

    private static void addTexts(@Nullable Object value, List<String> texts) {
        if (value instanceof Map<?, ?> members) {
            members.values().forEach(member -> addTexts(member, texts));
        } else if (value instanceof List<?> items) {
            items.forEach(item -> addTexts(item, texts));
        } else if (value != null && !(value instanceof Boolean)) {
            texts.add(value.toString());
        }
    }
}
