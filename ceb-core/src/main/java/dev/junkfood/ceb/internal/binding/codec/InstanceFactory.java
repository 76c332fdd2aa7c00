package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Builds instances from converted values, one for each property; a null value means that none was given. */
final class InstanceFactory {
    /** Stands for what was stored in place of a value, as opposed to a value that is missing. */
    enum Stored {
        NULL,
        REDACTED
    }

    private final Instantiator instantiator;
    private final List<Property> properties;

    InstanceFactory(Instantiator instantiator, List<Property> properties) {
        this.instantiator = instantiator;
        this.properties = List.copyOf(properties);
    }

    /** Reports what the class refuses as violations, and builds the nearest instance that it accepts. */
    @Nullable
    Object fromParameters(@Nullable Object[] values, InputPath place) {
        fillDefaults(values);
        for (int i = 0; i < values.length; i++) {
            if (values[i] == null && properties.get(i).input().required()) {
                failAsRequired(properties.get(i), place);
            }
        }
        Object instance;
        try {
            instance = construct(values);
        } catch (ReflectiveOperationException refusal) {
            instance = afterRefusal(values, place, refusal);
        }
        for (int i = 0; instance != null && i < values.length; i++) {
            Property property = properties.get(i);
            try {
                if (values[i] != null && property.argument() < 0) {
                    property.set(instance, values[i]);
                }
            } catch (ReflectiveOperationException refusal) {
                placeOf(property, place).fail(reason(refusal, values, place.isSensitive() || property.sensitive()));
            }
        }
        return instance;
    }

    Object fromData(@Nullable Object[] values) {
        fillDefaults(values);
        Object instance;
        try {
            instance = construct(values);
        } catch (ReflectiveOperationException refusal) {
            instance = withoutSecrets(values);
            if (instance == null) {
                throw explain(refusal, values);
            }
        }
        for (int i = 0; i < values.length; i++) {
            Property property = properties.get(i);
            try {
                restore(instance, property, values[i]);
            } catch (ReflectiveOperationException refusal) {
                throw property.locate(
                        ConversionException.refused("setter", reason(refusal, values, property.sensitive())));
            }
        }
        return instance;
    }

    private void fillDefaults(@Nullable Object[] values) {
        for (int i = 0; i < values.length; i++) {
            Property property = properties.get(i);
            Object stored = property.input().storedDefault();
            if (stored != null && (values[i] == null || values[i] == Stored.REDACTED)) {
                values[i] = property.codec().read(stored);
            }
        }
    }

    private static void restore(Object instance, Property property, @Nullable Object value)
            throws ReflectiveOperationException {
        Object none = property.codec().ofNull();
        if (property.argument() >= 0) {
            return;
        }
        if (value == Stored.NULL) {
            // A setter need not accept the null that its field already holds.
            if (!Objects.equals(property.get(instance), none)) {
                property.set(instance, none);
            }
        } else if (value != null && value != Stored.REDACTED) {
            property.set(instance, value);
        } else if (none != null && property.get(instance) == null) {
            property.set(instance, none);
        }
    }

    /** A constructor may insist on a value that was redacted. It is offered an empty one, and then the mark itself. */
    private @Nullable Object withoutSecrets(@Nullable Object[] values) {
        if (!Arrays.asList(values).contains(Stored.REDACTED)) {
            return null;
        }
        Object instance = attempt(withSecretsReplaced(values, Codec::placeholder));
        return instance != null ? instance : attempt(withSecretsReplaced(values, InstanceFactory::marked));
    }

    private @Nullable Object[] withSecretsReplaced(@Nullable Object[] values, Function<Codec, @Nullable Object> by) {
        @Nullable Object[] filled = values.clone();
        for (int i = 0; i < filled.length; i++) {
            if (filled[i] == Stored.REDACTED && !properties.get(i).primitive()) {
                filled[i] = by.apply(properties.get(i).codec());
            }
        }
        return filled;
    }

    private static @Nullable Object marked(Codec codec) {
        try {
            return codec.read(ObjectCodec.REDACTED);
        } catch (ConversionException notText) {
            return codec.placeholder();
        }
    }

    /** Names the missing values that the constructor needs. Stand-ins serve only to find them, and are never returned. */
    private ConversionException explain(ReflectiveOperationException refusal, @Nullable Object[] values) {
        @Nullable Object[] filled = withStandIns(withSecretsReplaced(values, InstanceFactory::marked));
        boolean acceptsStandIns = attempt(filled) != null;
        List<String> missing = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            if (values[i] == null && properties.get(i).argument() >= 0) {
                @Nullable Object[] without = filled.clone();
                without[i] = null;
                if (attempt(without) == null) {
                    missing.add('"' + properties.get(i).name() + '"');
                }
            }
        }
        String names = String.join(", ", missing);
        if (acceptsStandIns && !missing.isEmpty()) {
            return new ConversionException("lacks " + names + ", which its constructor requires");
        }
        String words = reason(refusal, values, false);
        return ConversionException.refused("constructor", missing.isEmpty() ? words : words + "; it lacks " + names);
    }

    private Object construct(@Nullable Object[] values) throws ReflectiveOperationException {
        return instantiator.newInstance(properties, values);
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
                filled[i] = properties.get(i).codec().placeholder();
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
            place.keepRejected(arguments(values));
            @Nullable Object[] defaults = new Object[values.length];
            fillDefaults(defaults);
            return attempt(withStandIns(defaults));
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
            failAsRequired(properties.get(i), place);
        }
        if (!found) {
            place.keepRejected(arguments(values));
            place.fail(reason(refusal, values, place.isSensitive()));
        }
        return instance;
    }

    private List<@Nullable Object> arguments(@Nullable Object[] values) {
        List<@Nullable Object> arguments = new ArrayList<>();
        for (int i = 0; i < values.length; i++) {
            arguments.add(values[i] != null ? values[i] : properties.get(i).absent());
        }
        return arguments;
    }

    private static void failAsRequired(Property property, InputPath owner) {
        InputPath missing = placeOf(property, owner);
        if (!missing.hasFailed()) {
            missing.fail("is required");
        }
    }

    private static InputPath placeOf(Property property, InputPath owner) {
        InputPath sent = owner.child(property.javaName());
        return sent != null ? sent : owner.field(property.javaName(), property.name(), property.sensitive());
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
