package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JacksonAnnotation;
import com.fasterxml.jackson.annotation.JsonAlias;
import com.fasterxml.jackson.annotation.JsonGetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.introspect.Annotated;

/** The annotations of a class, or those of all the members that make up one field. */
final class Annotations {
    private final List<Annotation> all = new ArrayList<>();

    static Annotations of(Annotated annotated) {
        Annotations annotations = new Annotations();
        annotations.add(annotated);
        return annotations;
    }

    void add(Annotated annotated) {
        annotated.annotations().forEach(all::add);
    }

    void add(AnnotatedElement element) {
        all.addAll(List.of(element.getAnnotations()));
    }

    Stream<Annotation> stream() {
        return all.stream();
    }

    <A extends Annotation> Stream<A> each(Class<A> type) {
        return all.stream().filter(type::isInstance).map(type::cast);
    }

    <A extends Annotation> @Nullable A first(Class<A> type) {
        return each(type).findFirst().orElse(null);
    }

    boolean has(Class<? extends Annotation> type) {
        return all.stream().anyMatch(type::isInstance);
    }

    /** Returns an attribute of an annotation that Jackson 2 and Jackson 3 each have in a package of their own. */
    @Nullable
    Object databind(String simpleName, String attribute) {
        return all.stream()
                .filter(each -> isJacksons(each)
                        && each.annotationType().getSimpleName().equals(simpleName))
                .map(each -> attribute(each, attribute))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    static boolean isJacksons(Annotation annotation) {
        return annotation.annotationType().isAnnotationPresent(JacksonAnnotation.class);
    }

    /** Returns an attribute's value, or null if it has its default or the annotation has no such attribute. */
    static @Nullable Object attribute(Annotation annotation, String name) {
        try {
            Method attribute = annotation.annotationType().getDeclaredMethod(name);
            Object value = attribute.invoke(annotation);
            return Objects.deepEquals(value, attribute.getDefaultValue()) ? null : value;
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }

    /** Returns the names that Jackson's annotations give. */
    Set<String> names() {
        return Stream.of(
                        each(JsonProperty.class).map(JsonProperty::value),
                        each(JsonSetter.class).map(JsonSetter::value),
                        each(JsonGetter.class).map(JsonGetter::value),
                        each(JsonAlias.class).flatMap(alias -> Arrays.stream(alias.value())))
                .flatMap(names -> names)
                .filter(name -> !name.isEmpty())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    boolean ignored() {
        return each(JsonIgnore.class).anyMatch(JsonIgnore::value);
    }

    boolean hasAccess(JsonProperty.Access access) {
        return each(JsonProperty.class).anyMatch(property -> property.access() == access);
    }
}
