package dev.junkfood.ceb.internal.binding;

import dev.junkfood.ceb.binding.Violation;
import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import dev.junkfood.ceb.internal.binding.codec.Property;
import dev.junkfood.ceb.internal.binding.codec.Secrets;
import dev.junkfood.ceb.internal.binding.codec.StoredData;
import dev.junkfood.ceb.internal.binding.codec.WriteMode;
import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.FlatKeys;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import dev.junkfood.ceb.internal.binding.introspection.PersonalFields;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Binds, validates, writes and reads one class of message. Thread-safe.
 *
 * <p>Data maps are unmodifiable and ordered, and hold only null, Boolean, String, Long, BigDecimal, List and Map.
 *
 * @param <T> the message's class
 */
public final class MessageMapper<T> {
    private final Class<T> type;
    private final ObjectCodec codec;
    private final Constraints constraints;
    private final int maxDepth;
    private final boolean hasSensitive;
    private final boolean hasPersonal;

    MessageMapper(Class<T> type, ObjectCodec codec, Constraints constraints, int maxDepth) {
        this.type = type;
        this.codec = codec;
        this.constraints = constraints;
        this.maxDepth = maxDepth;
        this.hasSensitive = Secrets.canOccurIn(codec);
        this.hasPersonal = PersonalFields.canOccurIn(codec);
    }

    /** Converts parameters to a message and validates it. Bad input gives violations, never an exception. */
    public BindingResult<T> bind(Map<String, ?> params) {
        InputPath root = InputPath.root(maxDepth);
        T message = type.cast(codec.bind(FlatKeys.nest(params, root), root));
        List<Violation> violations = root.violations();
        if (type.isRecord() && !root.rejected().isEmpty()) {
            violations.addAll(constraints.checkRejected(root));
        } else if (message != null) {
            violations.addAll(constraints.check(message, root));
        }
        return new BindingResult<>(
                message, violations.isEmpty() && message != null ? missingOwners(message) : violations);
    }

    /** Returns what is wrong with a message: a value that cannot be stored, or else every broken constraint. */
    public List<Violation> validate(T message) {
        try {
            codec.check(message, maxDepth);
        } catch (ConversionException failure) {
            return List.of(new Violation(failure.path(), failure.reason()));
        }
        List<Violation> broken = constraints.check(message, null);
        return broken.isEmpty() ? missingOwners(message) : broken;
    }

    /** A personal value that belongs to nobody could never be erased. */
    private List<Violation> missingOwners(T message) {
        return hasPersonal
                ? OwnedData.unmark(write(message, WriteMode.WITH_OWNERS)).violations()
                : List.of();
    }

    /**
     * Returns a command's {@link #data} with the owners of its personal values.
     *
     * @throws IllegalArgumentException if {@link #data} throws, or a personal value has no owner
     */
    public OwnedData commandData(T command) {
        return withOwners(command, data(command));
    }

    /**
     * Returns an event's {@link #readableData} with the owners of its personal values.
     *
     * @throws IllegalArgumentException if that throws, a personal value has no owner, or the class cannot do without one
     */
    public OwnedData eventData(T event) {
        OwnedData owned = withOwners(event, readableData(event));
        if (!owned.people().isEmpty()) {
            try {
                codec.read(owned.erased());
            } catch (ConversionException failure) {
                throw failure(
                        "store",
                        failure,
                        " An event is still read after its personal values are erased, so let its class accept null for them, or give each @Personal a replacement.");
            }
        }
        return owned;
    }

    private OwnedData withOwners(T message, Map<String, Object> checked) {
        OwnedData owned = hasPersonal
                ? OwnedData.unmark(write(message, WriteMode.WITH_OWNERS))
                : OwnedData.withoutPeople(checked);
        if (!owned.violations().isEmpty()) {
            Violation first = owned.violations().get(0);
            throw new IllegalArgumentException(
                    "Cannot store " + type.getName() + ": \"" + first.field() + "\" " + first.message() + ".");
        }
        return owned;
    }

    /** Returns whether the class has a personal field at any depth. */
    public boolean hasPersonal() {
        return hasPersonal;
    }

    /**
     * Makes the message that stands for a record whose data is all erased: each field has its replacement or its default.
     *
     * @throws IllegalArgumentException if the class refuses those
     */
    public T readErased() {
        Map<String, Object> data = new HashMap<>();
        codec.properties().forEach(property -> data.put(property.name(), StoredData.ERASED));
        try {
            return type.cast(codec.read(data));
        } catch (ConversionException failure) {
            throw failure("read", failure, " Let the class accept null for its fields, or give them a @Default.");
        }
    }

    /**
     * Returns a deep snapshot in snake_case, with {@code [redacted]} for each sensitive value. A copy is first built
     * from the data with its secrets, and compared with the message.
     *
     * @throws IllegalArgumentException if a value cannot be stored, or would not read back equal; it names the field
     */
    public Map<String, Object> data(T message) {
        Map<String, Object> data = dataWithSecrets(message);
        checkReadsBack(message, data, WriteMode.WITH_SECRETS);
        return hasSensitive ? write(message, WriteMode.REDACTED) : data;
    }

    /**
     * Like {@link #data}, for a message that will be read from the redacted data, as an event is.
     *
     * @throws IllegalArgumentException if {@link #data} throws, or the class cannot do without its sensitive values
     */
    public Map<String, Object> readableData(T message) {
        Map<String, Object> data = data(message);
        if (hasSensitive) {
            checkReadsBack(message, data, WriteMode.REDACTED);
        }
        return data;
    }

    /**
     * Like {@link #data}, for a message that came from stored data and so is not checked again.
     *
     * @throws IllegalArgumentException if a value cannot be stored; it names the field
     */
    public Map<String, Object> uncheckedData(T message) {
        return write(message, WriteMode.REDACTED);
    }

    /**
     * Like {@link #uncheckedData}, but keeps sensitive values.
     *
     * @throws IllegalArgumentException if a value cannot be stored; it names the field
     */
    public Map<String, Object> dataWithSecrets(T message) {
        return write(message, WriteMode.WITH_SECRETS);
    }

    /**
     * Returns whether stored data says what a message says. The order of a set makes no difference, and neither does a
     * value that is sensitive or that the server sets.
     */
    public boolean isSame(T message, Map<String, ?> stored) {
        Map<String, Object> sent = identity(message);
        try {
            // Reading through the class gives a field that was added since its default, and drops one that was lost.
            return StoredData.same(sent, stored) || StoredData.same(sent, identity(read(stored)));
        } catch (IllegalArgumentException unreadable) {
            return false;
        }
    }

    private Map<String, Object> identity(T message) {
        Map<String, Object> data = new LinkedHashMap<>(write(message, WriteMode.IDENTITY));
        codec.properties().stream()
                .filter(Property::reserved)
                .forEach(property -> data.put(property.name(), StoredData.ANY));
        return data;
    }

    private void checkReadsBack(T message, Map<String, Object> data, WriteMode mode) {
        try {
            codec.compare(message, codec.read(data), mode);
        } catch (ConversionException failure) {
            throw failure(
                    "store",
                    failure,
                    mode == WriteMode.REDACTED
                            ? " An event is read without its sensitive values, so let its class accept null for them,"
                                    + " and compute no other field from them."
                            : " The class must build an equal object from its stored fields: keep what constructors and"
                                    + " setters are given, make a field transient if it is not data, or register a converter.");
        }
    }

    /** Returns the text of every non-empty sensitive value, longest first, which is the order to scrub them in. */
    public List<String> secrets(T message) {
        return hasSensitive ? Secrets.in(codec, message) : List.of();
    }

    /** Returns whether the class has a sensitive field at any depth. */
    public boolean hasSensitive() {
        return hasSensitive;
    }

    /**
     * Makes a message from stored data, with no validation. Unknown keys are ignored; missing and redacted values keep
     * their defaults.
     *
     * @throws IllegalArgumentException if a value does not fit its field, or a required one is missing; it names the field
     */
    public T read(Map<String, ?> data) {
        try {
            return type.cast(codec.read(data));
        } catch (ConversionException failure) {
            throw failure("read", failure, " If the class has changed, add an upcaster.");
        }
    }

    private Map<String, Object> write(T message, WriteMode mode) {
        try {
            return codec.write(message, mode, maxDepth);
        } catch (ConversionException failure) {
            throw failure("store", failure, "");
        }
    }

    private IllegalArgumentException failure(String verb, ConversionException failure, String remedy) {
        String item = failure.path().isEmpty() ? "it" : '"' + failure.path() + '"';
        return new IllegalArgumentException(
                "Cannot " + verb + " " + type.getName() + ": " + item + " " + failure.reason() + "." + remedy,
                failure.getCause());
    }
}
