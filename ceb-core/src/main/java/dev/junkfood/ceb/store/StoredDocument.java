package dev.junkfood.ceb.store;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.JsonWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * An immutable, typed view of a stored document. An accessor throws {@link DamagedRecordException} if someone has
 * altered its field into another kind of value.
 */
public abstract sealed class StoredDocument permits MessageRecord, PendingRow {
    private final Map<String, Object> fields;

    StoredDocument(Map<String, Object> fields) {
        this.fields = fields;
    }

    /** Returns the {@code _id}. */
    public final String id() {
        if (fields.get("_id") instanceof String id) {
            return id;
        }
        throw damaged("_id");
    }

    /** Returns the whole document. */
    public final Map<String, Object> fields() {
        return fields;
    }

    /** Returns the whole document as JSON, with exact numbers and with times in UTC to the millisecond. Jackson writes the same. */
    public final String toJson() {
        return JsonWriter.json(fields);
    }

    @JsonValue
    final Map<String, @Nullable Object> forJackson() {
        return JsonWriter.plain(fields);
    }

    final <T> T required(String name, Class<T> type) {
        T value = nullable(name, type);
        if (value == null) {
            throw damaged(name);
        }
        return value;
    }

    final <T> Optional<T> optional(String name, Class<T> type) {
        return Optional.ofNullable(nullable(name, type));
    }

    final <T> @Nullable T nullable(String name, Class<T> type) {
        Object value = fields.get(name);
        if (value != null && !type.isInstance(value)) {
            throw damaged(name);
        }
        return type.cast(value);
    }

    /** Reads a field that is absent, one text, or a list of texts. */
    final List<String> texts(String name) {
        Object value = fields.get(name);
        if (value == null) {
            return List.of();
        } else if (value instanceof String text) {
            return List.of(text);
        } else if (value instanceof List<?> items && items.stream().allMatch(String.class::isInstance)) {
            return items.stream().map(String.class::cast).toList();
        }
        throw damaged(name);
    }

    final long number(String name, long absent) {
        Long number = nullable(name, Long.class);
        return number == null ? absent : number;
    }

    final Map<String, Object> document(String name, @Nullable Object value) {
        Map<String, Object> document = Fields.asDocument(value);
        if (document == null) {
            throw damaged(name);
        }
        return document;
    }

    final <E extends Enum<E>> E choice(String name, List<E> choices) {
        Object stored = fields.get(name);
        for (int i = 0; i < choices.size(); i++) {
            if (choices.get(i).toString().equals(stored)) {
                return choices.get(i);
            }
        }
        throw damaged(name);
    }

    private DamagedRecordException damaged(String name) {
        return new DamagedRecordException(
                String.valueOf(fields.get("_id")), "its \"" + name + "\" is missing or of the wrong kind", null);
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof StoredDocument that && fields.equals(that.fields);
    }

    @Override
    public final int hashCode() {
        return fields.hashCode();
    }

    @Override
    public final String toString() {
        return toJson();
    }
}
