package dev.junkfood.ceb.internal.binding.introspection;

import static java.util.Map.entry;

import com.fasterxml.jackson.annotation.JacksonAnnotationsInside;
import com.fasterxml.jackson.annotation.JacksonInject;
import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.JsonInclude;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.introspect.AnnotatedMethod;

/** Refuses each of Jackson's annotations, and each attribute of one, that the binding does not honour. */
final class SupportedAnnotations {
    /** These change nothing unless a mapper is set up for them, or they only document. */
    private static final Set<String> INERT =
            Set.of("JsonPropertyDescription", "JsonClassDescription", "JsonRootName", "JsonView", "JsonInclude");

    private static final Set<String> TYPE_INFO = Set.of("use", "include", "property", "defaultImpl", "visible");
    private static final Set<String> SUBTYPES = Set.of("value", "failOnRepeatedNames");

    private static final Map<String, Set<String>> ON_CLASSES = Map.ofEntries(
            entry("JsonTypeInfo", TYPE_INFO),
            entry("JsonSubTypes", SUBTYPES),
            entry("JsonTypeName", Set.of("value")),
            entry("JsonIgnoreProperties", Set.of("value", "ignoreUnknown", "allowGetters", "allowSetters")),
            entry("JsonPropertyOrder", Set.of("value", "alphabetic")),
            entry("JsonAutoDetect", Set.of("fieldVisibility")),
            entry("JsonNaming", Set.of("value")),
            entry("JsonDeserialize", Set.of("as", "builder", "builderPrefix")),
            entry("JsonPOJOBuilder", Set.of("buildMethodName", "withPrefix")));

    private static final Map<String, Set<String>> ON_MEMBERS = Map.ofEntries(
            entry("JsonProperty", Set.of("value", "access", "required", "isRequired", "defaultValue")),
            entry("JsonGetter", Set.of("value")),
            entry("JsonSetter", Set.of("value")),
            entry("JsonAlias", Set.of("value")),
            entry("JsonIgnore", Set.of("value")),
            entry("JsonValue", Set.of("value")),
            entry("JsonKey", Set.of("value")),
            entry("JsonFormat", Set.of("pattern", "shape", "timezone", "locale")),
            entry("JsonTypeInfo", TYPE_INFO),
            entry("JsonSubTypes", SUBTYPES),
            entry("JsonDeserialize", Set.of("as", "contentAs", "keyAs")));

    /** The strategies whose names match a field's anyway, since case, underscores and dashes make no difference. */
    private static final Pattern SPELLING =
            Pattern.compile(".*\\.PropertyNamingStrateg(y|ies)\\$(Upper|Lower)?(Snake|Camel|Kebab)?CaseStrategy");

    private SupportedAnnotations() {}

    static void checkClass(Introspector introspector, Class<?> type, Annotations annotations) {
        annotations.stream()
                .filter(annotation -> !detectsEveryField(annotation))
                .forEach(annotation -> check(introspector, type, null, annotation, ON_CLASSES));
        if (annotations.databind("JsonNaming", "value") instanceof Class<?> strategy
                && !SPELLING.matcher(strategy.getName()).matches()) {
            throw unsupported(type, null, "@JsonNaming(" + strategy.getSimpleName() + ")");
        }
    }

    /** When every field is a property, it does not matter which accessors Jackson would see. */
    private static boolean detectsEveryField(Annotation annotation) {
        return annotation instanceof JsonAutoDetect detect && detect.fieldVisibility() == JsonAutoDetect.Visibility.ANY;
    }

    static void checkMember(Introspector introspector, Class<?> type, String field, Annotations annotations) {
        annotations.stream().forEach(annotation -> check(introspector, type, field, annotation, ON_MEMBERS));
    }

    /** Checks for the annotations that add data to a class without being on one of its fields. */
    static void checkMethod(Class<?> type, AnnotatedMethod method) {
        for (Class<? extends Annotation> adds :
                List.of(JsonAnyGetter.class, JsonAnySetter.class, JacksonInject.class)) {
            if (method.hasAnnotation(adds)) {
                throw unsupported(type, null, "@" + adds.getSimpleName() + " on " + method.getName());
            }
        }
    }

    private static void check(
            Introspector introspector,
            Class<?> type,
            @Nullable String field,
            Annotation annotation,
            Map<String, Set<String>> supported) {
        String name = annotation.annotationType().getSimpleName();
        if (annotation instanceof JsonInclude) {
            introspector.warn(
                    type.getName() + " has @JsonInclude, which shapes Jackson's own output only. The bus stores"
                            + " null and empty values too, because a field that is left out would read back as its default.");
        }
        if (!Annotations.isJacksons(annotation)
                || INERT.contains(name)
                || annotation instanceof JacksonAnnotationsInside) {
            return;
        }
        Set<String> attributes = supported.get(name);
        if (attributes == null) {
            throw unsupported(type, field, "@" + name);
        }
        // Of Jackson 2's own @JsonDeserialize, only the builder is read.
        boolean jackson2 = name.equals("JsonDeserialize") && !(annotation instanceof JsonDeserialize);
        for (Method attribute : annotation.annotationType().getDeclaredMethods()) {
            String key = attribute.getName();
            boolean honoured = attributes.contains(key) && (!jackson2 || key.equals("builder"));
            if (!honoured && Annotations.attribute(annotation, key) != null) {
                throw unsupported(type, field, "@" + name + "(" + key + " = ...)");
            }
        }
    }

    static IllegalArgumentException unsupported(Class<?> type, @Nullable String field, String annotation) {
        String problem =
                "has " + annotation + ", which the bus cannot honour. Remove it, or move it to a mix-in of your"
                        + " own mapper. For a class inside a message, you can also register a converter(...).";
        return field == null ? UnusableClass.error(type, problem) : UnusableClass.error(type, field, problem);
    }
}
