package dev.junkfood.ceb.internal.binding;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.binding.codec.StoredData;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.document.Pointers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A message's data, and whom its personal values belong to.
 *
 * @param people the person's id for each personal value, by the JSON Pointer from the record to that value
 * @param violations the personal values that have no usable id
 */
public record OwnedData(Map<String, Object> data, Map<String, String> people, List<Violation> violations) {
    /** The most characters that a person's id may have. */
    public static final int LONGEST_ID = 256;

    static OwnedData withoutPeople(Map<String, Object> data) {
        return new OwnedData(data, Map.of(), List.of());
    }

    /** Takes the marks out of data that was written {@link WriteMode#WITH_OWNERS}. */
    static OwnedData unmark(Map<String, Object> marked) {
        OwnedData found = new OwnedData(marked, new LinkedHashMap<>(), new ArrayList<>());
        return new OwnedData(
                requireNonNull(Fields.asDocument(found.unmark(marked, "/data"))),
                found.people,
                found.violations.stream().distinct().toList());
    }

    /** Sets the data of a new record, with its commitments. */
    public Fields putInto(Fields record) {
        return PersonalValues.putData(record, data, people);
    }

    /** Returns the data as a typed reader gets it once every personal value is erased. */
    Map<String, Object> erased() {
        return Documents.document(Pointers.with(Map.of("data", data), people.keySet(), StoredData.ERASED), "data");
    }

    private @Nullable Object unmark(@Nullable Object value, String path) {
        if (value instanceof StoredData.Owned owned) {
            String id = Objects.toString(owned.id(), "");
            if (id.isBlank() || id.length() > LONGEST_ID) {
                violations.add(new Violation(
                        owned.idName(),
                        "must be a person's id of 1 to " + LONGEST_ID
                                + " characters, because personal values are sent with it"));
            }
            people.put(path, id);
            return owned.value;
        } else if (value instanceof Map<?, ?> members) {
            Map<Object, @Nullable Object> plain = new LinkedHashMap<>();
            members.forEach((name, member) -> plain.put(name, unmark(member, Pointers.child(path, name))));
            return Collections.unmodifiableMap(plain);
        } else if (value instanceof List<?> items) {
            return IntStream.range(0, items.size())
                    .mapToObj(i -> unmark(items.get(i), Pointers.child(path, i)))
                    .toList();
        }
        return value;
    }
}
