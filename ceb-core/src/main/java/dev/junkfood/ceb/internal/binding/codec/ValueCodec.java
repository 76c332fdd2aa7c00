package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A class that stands for one other value, through a converter or through {@code @JsonValue} and a creator.
 *
 * @param stored the codec of that other value
 * @param objectForm the class as an object of its fields, if it can be one; data in that form is read too
 * @param storedAsObject whether the object form is the one that is written
 * @param secretField a field of the class that must not end up in its one value, if it has one
 */
public record ValueCodec(
        Class<?> type,
        Codec stored,
        Function<Object, @Nullable Object> toStored,
        Function<Object, @Nullable Object> fromStored,
        @Nullable ObjectCodec objectForm,
        boolean storedAsObject,
        UnstoredFields fields,
        @Nullable String secretField)
        implements Codec {

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        if (type.isInstance(sent) && !(sent instanceof String)) {
            check(sent, place.room());
            return sent;
        }
        if (storedAsObject && sent instanceof Map<?, ?> params && isObjectForm(params)) {
            return object().bind(sent, place);
        }
        int before = place.violations().size();
        Object value = Text.isBlank(sent) ? null : stored.bind(sent, place);
        if (place.violations().size() > before) {
            place.silence();
            return null;
        }
        if (value == null) {
            return null;
        }
        try {
            return Objects.requireNonNull(fromStored.apply(value));
        } catch (RuntimeException refusal) {
            throw new ConversionException(place.isSensitive() ? "is not valid" : words(refusal, value));
        }
    }

    /** When the one value is itself an object, only the names tell the two forms apart. */
    private boolean isObjectForm(Map<?, ?> data) {
        return MapCodec.isScalar(stored)
                || data.keySet().stream().allMatch(name -> object().property(String.valueOf(name)) != null);
    }

    private ObjectCodec object() {
        return Objects.requireNonNull(objectForm);
    }

    /** Only an IllegalArgumentException's message is taken to be meant for the caller. */
    private String words(RuntimeException refusal, Object value) {
        boolean secret = secretField != null || (objectForm != null && Secrets.canOccurIn(objectForm));
        String message = refusal.getMessage();
        // The JDK's parsers quote what they were given, and name Java classes.
        boolean meant = refusal.getClass() == IllegalArgumentException.class;
        return meant && message != null && !secret ? Secrets.scrub(message, Secrets.in(stored, value)) : "is not valid";
    }

    @Override
    public @Nullable Object write(Object value, WriteMode mode, int room) {
        if (storedAsObject) {
            return object().write(value, mode, room);
        }
        Object single = single(value);
        return single == null ? null : stored.write(single, mode, room);
    }

    private @Nullable Object single(Object value) {
        try {
            return toStored.apply(value);
        } catch (RuntimeException failure) {
            throw new ConversionException("could not be turned into its stored value, because that threw "
                    + failure.getClass().getSimpleName());
        }
    }

    /** Returns the one value, or null if there is none to be had. */
    @Nullable
    Object peek(Object value) {
        try {
            return single(value);
        } catch (ConversionException broken) {
            return null;
        }
    }

    @Override
    public Object read(Object data) {
        if (objectForm != null && data instanceof Map<?, ?> map && (storedAsObject || predatesConverter(map))) {
            return objectForm.read(data);
        }
        Object value = stored.read(data);
        try {
            return Objects.requireNonNull(fromStored.apply(value));
        } catch (RuntimeException refusal) {
            throw ConversionException.refused("class", words(refusal, value));
        }
    }

    /** Returns whether an object was stored field by field, before the class had a converter. */
    private boolean predatesConverter(Map<?, ?> data) {
        if (stored instanceof ObjectCodec converted) {
            return isObjectForm(data)
                    && !data.keySet().stream().allMatch(name -> converted.property(String.valueOf(name)) != null);
        }
        return stored instanceof ListCodec || MapCodec.isScalar(stored);
    }

    @Override
    public void compare(Object sent, Object copy, WriteMode mode) {
        if (storedAsObject) {
            object().compare(sent, copy, mode);
            return;
        }
        stored.compareNullable(single(sent), single(copy), mode);
        if (mode == WriteMode.WITH_SECRETS) {
            if (sent.getClass() != copy.getClass() && !sent.equals(copy)) {
                throw ConversionException.changed();
            }
            fields.compare(sent, copy, () -> read(Objects.requireNonNull(write(sent, mode, DEEPEST))));
        }
    }

    @Override
    public boolean takesAnyText() {
        return !storedAsObject && stored.takesAnyText();
    }

    @Override
    public List<Codec> parts() {
        return List.of(storedAsObject ? object() : stored);
    }
}
