package dev.junkfood.ceb.internal.binding.codec;

import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Makes an instance from the values of those properties that are its arguments. */
public sealed interface Instantiator {
    /** {@code values} has one entry for each property: a value, null if none was given, or a mark for what was stored. */
    Object newInstance(List<Property> properties, @Nullable Object[] values) throws ReflectiveOperationException;

    /** Calls a constructor or a static method. */
    static Object call(Executable creator, @Nullable Object... arguments) throws ReflectiveOperationException {
        return made(
                creator instanceof Constructor<?> constructor
                        ? constructor.newInstance(arguments)
                        : ((Method) creator).invoke(null, arguments));
    }

    private static Object made(@Nullable Object instance) throws InvocationTargetException {
        if (instance == null) {
            throw new InvocationTargetException(new IllegalStateException("The factory returned null."));
        }
        return instance;
    }

    /**
     * A constructor or a static factory.
     *
     * @param defaults a constructor with no parameters, whose instance supplies the missing arguments
     */
    record ByCreator(Executable creator, @Nullable Constructor<?> defaults) implements Instantiator {
        @Override
        public Object newInstance(List<Property> properties, @Nullable Object[] values)
                throws ReflectiveOperationException {
            @Nullable Object[] arguments = new Object[creator.getParameterCount()];
            Object prototype = null;
            for (int i = 0; i < values.length; i++) {
                Property property = properties.get(i);
                if (property.argument() < 0) {
                    continue;
                }
                Object value = values[i] == InstanceFactory.Stored.REDACTED ? null : values[i];
                if (value == InstanceFactory.Stored.NULL) {
                    value = property.codec().ofNull();
                } else if (value == null && defaults != null) {
                    prototype = prototype != null ? prototype : defaults.newInstance();
                    value = property.get(prototype);
                } else if (value == null) {
                    value = property.absent();
                }
                arguments[property.argument()] = value;
            }
            return call(creator, arguments);
        }
    }

    /**
     * A builder, which keeps its own defaults for the values that are not given.
     *
     * @param start makes an empty builder
     * @param setters the builder's method for each argument
     */
    record ByBuilder(Executable start, List<Method> setters, Method build) implements Instantiator {
        @Override
        public Object newInstance(List<Property> properties, @Nullable Object[] values)
                throws ReflectiveOperationException {
            Object builder = call(start);
            Map<Property, InvocationTargetException> refusedNulls = new LinkedHashMap<>();
            for (int i = 0; i < values.length; i++) {
                Property property = properties.get(i);
                if (property.argument() < 0 || values[i] == null || values[i] == InstanceFactory.Stored.REDACTED) {
                    continue;
                }
                boolean storedNull = values[i] == InstanceFactory.Stored.NULL;
                try {
                    Object next = setters.get(property.argument())
                            .invoke(builder, storedNull ? property.codec().ofNull() : values[i]);
                    builder = builder.getClass().isInstance(next) ? Objects.requireNonNull(next) : builder;
                } catch (InvocationTargetException refusal) {
                    if (!storedNull) {
                        throw refusal;
                    }
                    refusedNulls.put(property, refusal);
                }
            }
            Object instance = made(build.invoke(builder));
            // A builder need not accept a null, provided that it leaves the field null when it is not called.
            for (Map.Entry<Property, InvocationTargetException> refused : refusedNulls.entrySet()) {
                if (refused.getKey().get(instance) != null) {
                    throw refused.getValue();
                }
            }
            return instance;
        }
    }
}
