package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.codec.UnstoredFields;
import dev.junkfood.ceb.internal.binding.input.Names;
import jakarta.validation.Constraint;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.introspect.Annotated;

/** The field, accessors and constructor parameters of a class that go by one name. */
final class Members {
    final String name;
    final Annotations annotations = new Annotations();
    final List<Annotated> parts = new ArrayList<>();
    final List<Method> setters = new ArrayList<>();

    @Nullable
    Field field;

    /** A public getter, or a record's accessor. */
    @Nullable
    Method getter;

    /** A public setter of the getter's or the field's type. */
    @Nullable
    Method setter;

    /** A method of any name and visibility that an annotation makes a getter. */
    @Nullable
    Method annotatedGetter;

    /** A method of any name and visibility that an annotation makes a setter. */
    @Nullable
    Method annotatedSetter;

    /** Whether Jackson would treat the field as a property because of an annotation. */
    boolean explicit;

    /** Whether an annotation names a setter or a creator's parameter as the way in. */
    boolean explicitlySet;

    /** Whether the class has a method, not private, that shows the field or sets it in the fluent style. */
    boolean fluent;

    Members(String name) {
        this.name = name;
    }

    void add(Annotated part) {
        parts.add(part);
        annotations.add(part);
    }

    boolean isNamed(String spelling) {
        String key = Names.key(spelling);
        return Names.key(name).equals(key)
                || annotations.names().stream().map(Names::key).anyMatch(key::equals);
    }

    void chooseSetter() {
        for (Method candidate : setters) {
            Class<?> type = candidate.getParameterTypes()[0];
            if (setter == null
                    && ((getter != null && getter.getReturnType() == type)
                            || (field != null && field.getType() == type))) {
                setter = candidate;
            }
        }
    }

    boolean isTransient() {
        return field != null && !UnstoredFields.holdsState(field);
    }

    boolean isPublicField() {
        return field != null && Modifier.isPublic(field.getModifiers());
    }

    boolean isFinal() {
        return field != null && Modifier.isFinal(field.getModifiers());
    }

    /** Whether any code may set it, after the object is made. */
    boolean isSettable() {
        return setter != null || (isPublicField() && !isFinal());
    }

    /** Whether plain Java shows this as data, so that leaving it out would lose something silently. */
    boolean isPlainData() {
        return isPublicField() || setter != null || (field != null && (getter != null || isConstrained(field)));
    }

    boolean isData() {
        boolean annotated = annotatedSetter != null || (field != null && (explicit || annotatedGetter != null));
        return isPlainData() || (annotated && (explicitlySet || !annotations.ignored()));
    }

    /** Whether its field may be written directly: Jackson would, or it is a collection that the class starts empty. */
    boolean isWritableField() {
        if (field == null || (!explicit && annotatedGetter == null && getter == null && !isPublicField())) {
            return false;
        }
        Class<?> type = field.getType();
        return !isFinal() || explicit || Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type);
    }

    private static boolean isConstrained(Field field) {
        return Arrays.stream(field.getAnnotations())
                .anyMatch(mark -> mark.annotationType().isAnnotationPresent(Constraint.class));
    }
}
