package dev.junkfood.ceb.internal.binding;

import dev.junkfood.ceb.binding.Violation;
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

    MessageMapper(Class<T> type, ObjectCodec codec, Constraints constraints, int maxDepth) {
        this.type = type;
        this.codec = codec;
        this.constraints = constraints;
        this.maxDepth = maxDepth;
        this.hasSensitive = Secrets.canOccurIn(codec);
    }

    /** Converts parameters to a message and validates it. Bad input gives violations, never an exception. */
    public BindingResult<T> bind(Map<String, ?> params) {
        InputPath root = InputPath.root(maxDepth);
        T message = type.cast(codec.bind(FlatKeys.nest(params, root), root));
        List<Violation> violations = root.violations();
        if (message != null) {
            violations.addAll(constraints.check(message, root));
        }
        return new BindingResult<>(message, violations);
    }

    /** Returns what is wrong with a message: a value that cannot be stored, or else every broken constraint. */
    public List<Violation> validate(T message) {
        try {
            codec.check(message, maxDepth);
        } catch (ConversionException unfit) {
            return List.of(new Violation(unfit.path(), unfit.reason()));
        }
        return constraints.check(message, null);
    }

    /**
     * Returns a deep snapshot in snake_case, with {@code [redacted]} for each sensitive value.
     *
     * @throws IllegalArgumentException naming the field, if a value cannot be stored
     */
    public Map<String, Object> data(T message) {
        return write(message, true);
    }

    /** Like {@link #data}, but keeps sensitive values. */
    public Map<String, Object> dataWithSecrets(T message) {
        return write(message, false);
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
     * @throws IllegalArgumentException naming the field, if a value does not fit it
     */
    public T read(Map<String, ?> data) {
        try {
            return type.cast(codec.read(data));
        } catch (ConversionException unfit) {
            throw failure("read", unfit, " If the class has changed, add an upcaster.");
        }
    }

    private Map<String, Object> write(T message, boolean redact) {
        try {
            return codec.write(message, redact, maxDepth);
        } catch (ConversionException unfit) {
            throw failure("store", unfit, "");
        }
    }

    private IllegalArgumentException failure(String verb, ConversionException unfit, String remedy) {
        String item = unfit.path().isEmpty() ? "it" : '"' + unfit.path() + '"';
        return new IllegalArgumentException(
                "Cannot " + verb + " " + type.getName() + ": " + item + " " + unfit.reason() + "." + remedy,
                unfit.getCause());
    }
}
