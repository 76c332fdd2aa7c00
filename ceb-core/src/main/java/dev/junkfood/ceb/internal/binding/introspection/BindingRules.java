package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.codec.Scalars;
import java.util.Map;
import java.util.Set;

/**
 * What one bus's settings say about all of its classes.
 *
 * @param ignoreUnknown whether a parameter that names no field is dropped rather than reported
 * @param stores whether the bus stores its messages
 * @param services the classes of the application's services, which no message may hold
 */
public record BindingRules(
        Introspector introspector,
        Scalars scalars,
        boolean ignoreUnknown,
        Map<Class<?>, Converter> converters,
        boolean stores,
        Set<Class<?>> services) {}
