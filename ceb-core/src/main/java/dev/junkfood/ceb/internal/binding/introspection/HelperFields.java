package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.codec.UnstoredFields;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedMethod;

/** Sorts the fields that are neither stored nor transient into those that look like data and the rest. */
final class HelperFields {
    private HelperFields() {}

    static UnstoredFields of(List<Members> members, boolean valueClass) {
        List<UnstoredFields.Unstored> fields = new ArrayList<>();
        for (Members member : members) {
            Field field = member.field;
            if (field == null || !field.trySetAccessible()) {
                continue;
            }
            Class<?> held = field.getType();
            boolean single = held.isPrimitive() || held.isEnum() || held.isRecord() || isJdkValue(held);
            boolean plain = single
                    || held.isArray()
                    || held == Optional.class
                    || Collection.class.isAssignableFrom(held)
                    || Map.class.isAssignableFrom(held);
            boolean shown = member.fluent || !Modifier.isPrivate(field.getModifiers());
            boolean data = plain && !member.annotations.ignored() && (shown || (single && member.isFinal()));
            fields.add(new UnstoredFields.Unstored(field, data ? reader(member, field) : null, single && shown));
        }
        return new UnstoredFields(fields, valueClass);
    }

    private static boolean isJdkValue(Class<?> type) {
        return Introspector.isJdk(type) && Comparable.class.isAssignableFrom(type);
    }

    /** A cache's accessor fills it again, and so gives the same value on a copy. */
    private static AccessibleObject reader(Members member, Field field) {
        for (Annotated part : member.parts) {
            if (part instanceof AnnotatedMethod method
                    && method.getParameterCount() == 0
                    && CodecFactory.boxed(method.getRawReturnType()) == CodecFactory.boxed(field.getType())
                    && method.getAnnotated().trySetAccessible()) {
                return method.getAnnotated();
            }
        }
        return field;
    }

    static void warn(Introspector introspector, Class<?> type, List<Members> unstored) {
        for (Members member : unstored) {
            introspector.warn(
                    "Field \"" + member.name + "\" of " + type.getName() + " is not stored, so a queued command"
                            + " or an event that is read back will not have its value. Make it transient if it is not data."
                            + " If it is, make it public, or give it a getter or @JsonProperty.");
        }
    }
}
