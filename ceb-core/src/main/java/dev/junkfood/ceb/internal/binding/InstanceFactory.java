package dev.junkfood.ceb.internal.binding;

import java.lang.reflect.Constructor;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds instances from converted values, one for each property; a null value means that none was given. */
final class InstanceFactory {
    /** Stands for a null that was stored, as opposed to a value that is missing. */
    enum Stored {
        NULL
    }

    private final Constructor<?> constructor;
    private final @Nullable Constructor<?> defaults;
    private final List<Property> properties;

    /** {@code defaults} is a constructor with no parameters, whose instance supplies the other's missing arguments. */
    InstanceFactory(Constructor<?> constructor, @Nullable Constructor<?> defaults, List<Property> properties) {
        this.constructor = constructor;
        this.defaults = defaults;
        this.properties = List.copyOf(properties);
    }

    /** Reports what the class refuses as violations, and builds the nearest instance that it accepts. */
    @Nullable
    Object fromParameters(@Nullable Object[] values, InputPath place) {
        Object instance;
        try {
            instance = construct(values);
        } catch (ReflectiveOperationException refusal) {
            instance = afterRefusal(values, place, refusal);
        }
        for (int i = 0; instance != null && i < values.length; i++) {
            Property property = properties.get(i);
            try {
                set(instance, property, values[i]);
            } catch (ReflectiveOperationException refusal) {
                placeOf(property, place).fail(reason(refusal, values, place.isSensitive() || property.sensitive()));
            }
        }
        return instance;
    }

    Object fromData(@Nullable Object[] values) {
        Object instance;
        try {
            instance = construct(values);
        } catch (ReflectiveOperationException refusal) {
            // A constructor may insist on a value that was redacted, or that old records do not have.
            instance = attempt(withStandIns(values));
            if (instance == null) {
                throw ConversionException.refused("constructor", reason(refusal, values, false));
            }
        }
        for (int i = 0; i < values.length; i++) {
            Property property = properties.get(i);
            try {
                // A setter need not accept the null that its field already holds.
                if (values[i] != Stored.NULL || property.get(instance) != null) {
                    set(instance, property, values[i]);
                }
            } catch (ReflectiveOperationException refusal) {
                throw ConversionException.refused("setter", reason(refusal, values, property.sensitive()))
                        .in(property);
            }
        }
        return instance;
    }

    private static void set(Object instance, Property property, @Nullable Object value)
            throws ReflectiveOperationException {
        if (value != null && property.argument() < 0) {
            property.set(instance, value == Stored.NULL ? OptionalCodec.ofNull(property.codec()) : value);
        }
    }

    private Object construct(@Nullable Object[] values) throws ReflectiveOperationException {
        @Nullable Object[] arguments = new Object[constructor.getParameterCount()];
        Object prototype = null;
        for (int i = 0; i < values.length; i++) {
            Property property = properties.get(i);
            if (property.argument() < 0) {
                continue;
            }
            Object value = values[i];
            if (value == Stored.NULL) {
                value = OptionalCodec.ofNull(property.codec());
            } else if (value == null && defaults != null) {
                prototype = prototype != null ? prototype : defaults.newInstance();
                value = property.get(prototype);
            } else if (value == null) {
                value = property.absent();
            }
            arguments[property.argument()] = value;
        }
        return constructor.newInstance(arguments);
    }

    private @Nullable Object attempt(@Nullable Object[] values) {
        try {
            return construct(values);
        } catch (ReflectiveOperationException refusal) {
            thrown(refusal);
            return null;
        }
    }

    private @Nullable Object[] withStandIns(@Nullable Object[] values) {
        @Nullable Object[] filled = values.clone();
        for (int i = 0; i < filled.length; i++) {
            if (filled[i] == null
                    && properties.get(i).argument() >= 0
                    && !properties.get(i).primitive()) {
                filled[i] = properties.get(i).codec().neutral();
            }
        }
        return filled;
    }

    /** Finds the missing values that the constructor insists on; failing that, reports its own words. */
    private @Nullable Object afterRefusal(
            @Nullable Object[] values, InputPath place, ReflectiveOperationException refusal) {
        @Nullable Object[] filled = withStandIns(values);
        Object instance = attempt(filled);
        if (instance == null) {
            boolean explained = properties.stream()
                    .map(property -> place.child(property.javaName()))
                    .anyMatch(child -> child != null && child.hasFailed());
            if (!explained) {
                place.fail(reason(refusal, values, place.isSensitive()));
            }
            place.silence();
            return attempt(withStandIns(new Object[values.length]));
        }
        boolean found = false;
        for (int i = 0; i < filled.length; i++) {
            Object standIn = filled[i];
            if (values[i] != null || standIn == null) {
                continue;
            }
            filled[i] = null;
            Object without = attempt(filled);
            if (without != null) {
                instance = without;
                continue;
            }
            filled[i] = standIn;
            found = true;
            InputPath missing = placeOf(properties.get(i), place);
            if (!missing.hasFailed()) {
                missing.fail("is required");
            }
        }
        if (!found) {
            place.fail(reason(refusal, values, place.isSensitive()));
        }
        return instance;
    }

    private static InputPath placeOf(Property property, InputPath owner) {
        InputPath sent = owner.child(property.javaName());
        return sent != null ? sent : owner.field(property, property.name());
    }

    /** Only an IllegalArgumentException's message is taken to be meant for the caller. */
    private String reason(ReflectiveOperationException refusal, @Nullable Object[] values, boolean sensitive) {
        Throwable thrown = thrown(refusal);
        String message = thrown.getMessage();
        if (sensitive || message == null || !(thrown instanceof IllegalArgumentException)) {
            return "is not valid";
        }
        return Secrets.scrub(message, Secrets.in(properties, values));
    }

    /** Returns what the user's code threw. An Error is never a verdict on input, so it goes on up. */
    static Throwable thrown(ReflectiveOperationException failure) {
        Throwable cause = failure.getCause();
        if (cause instanceof Error error) {
            throw error;
        }
        if (cause == null) {
            throw new IllegalStateException("A member that was found accessible could not be used.", failure);
        }
        return cause;
    }
}
