package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.WildcardType;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.AnnotationIntrospector;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedClassResolver;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedWithParams;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.type.ResolvedRecursiveType;
import tools.jackson.databind.type.TypeBindings;
import tools.jackson.databind.util.ClassUtil;

/** Asks jackson-databind for a class's members, their annotations and their generic types. Thread-safe. */
public final class Introspector {
    private final DeserializationConfig config = new JsonMapper().deserializationConfig();
    private final AnnotationIntrospector annotations = config.getAnnotationIntrospector();
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();

    private final boolean stores;

    /** {@code stores} says whether the bus stores its messages. One that does not has nothing to be warned of. */
    public Introspector(boolean stores) {
        this.stores = stores;
    }

    /** Logs a warning once, however many messages use the class that it is about. */
    void warn(String warning) {
        if (stores && warnings.add(warning)) {
            LoggerFactory.getLogger(Introspector.class).warn(warning);
        }
    }

    JavaType type(Class<?> raw) {
        return config.constructType(raw);
    }

    AnnotatedClass describe(JavaType type) {
        return AnnotatedClassResolver.resolve(config, type, config);
    }

    /** Returns a class and then each class and interface that it inherits from, apart from the JDK's. */
    List<AnnotatedClass> hierarchy(JavaType type) {
        return Stream.concat(
                        Stream.of(type.getRawClass()),
                        ClassUtil.findRawSuperTypes(type.getRawClass(), Object.class, false).stream())
                .filter(raw -> !isJdk(raw))
                .map(raw -> describe(real(type.findSuperType(raw))))
                .toList();
    }

    static boolean isJdk(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        return loader == null || loader.equals(ClassLoader.getPlatformClassLoader());
    }

    /** Fills in the type variables of a type that a member of {@code owner}, or of one of its supertypes, declares. */
    JavaType resolve(Type declared, Member member, JavaType owner) {
        JavaType level = real(owner.findSuperType(member.getDeclaringClass()));
        return resolve(declared, level.getBindings());
    }

    /** Jackson reads the "?" of a {@code Box<?>} as the bound of its variable. Where that is a JDK type, it is plain data. */
    private JavaType resolve(Type declared, TypeBindings bindings) {
        JavaType resolved = real(config.getTypeFactory().resolveMemberType(declared, bindings));
        if (!(declared instanceof ParameterizedType generic)
                || !declared.getTypeName().contains("?")) {
            return resolved;
        }
        JavaType[] arguments = new JavaType[generic.getActualTypeArguments().length];
        for (int i = 0; i < arguments.length; i++) {
            Type argument = generic.getActualTypeArguments()[i];
            JavaType bound = real(resolved.containedTypeOrUnknown(i));
            boolean keepsBound = argument instanceof WildcardType && !isJdk(bound.getRawClass());
            arguments[i] = keepsBound ? bound : resolve(argument, bindings);
        }
        return config.getTypeFactory().constructParametricType(resolved.getRawClass(), arguments);
    }

    /** Jackson leaves a placeholder where a class mentions itself, as in {@code Node extends Base<Node>}. */
    static JavaType real(JavaType type) {
        return type instanceof ResolvedRecursiveType self ? self.getSelfReferencedType() : type;
    }

    /** Returns a subtype with the type arguments that it has as a {@code base}, or with none if it cannot have them. */
    JavaType specialize(JavaType base, Class<?> subtype) {
        try {
            return config.getTypeFactory().constructSpecializedType(base, subtype);
        } catch (IllegalArgumentException otherArguments) {
            return type(subtype);
        }
    }

    /** Applies {@code as}, {@code contentAs} and {@code keyAs} of {@code @JsonDeserialize}. */
    JavaType refine(JavaType type, Annotated annotated) {
        try {
            return annotations.refineDeserializationType(config, annotated, type);
        } catch (JacksonException mismatch) {
            throw new IllegalArgumentException(
                    "The @JsonDeserialize of " + annotated.getName() + " names a class that does not fit "
                            + type.toCanonical() + ". Name a subtype.",
                    mismatch);
        }
    }

    /** Returns whether an annotation makes Jackson treat a member as a property, however private it is. */
    boolean isExplicit(Annotated member) {
        return annotations.findNameForSerialization(config, member) != null
                || annotations.findNameForDeserialization(config, member) != null;
    }

    /** Returns whether {@code @JsonAutoDetect} makes a field a property. */
    boolean isDetected(AnnotatedClass type, AnnotatedField field) {
        JsonAutoDetect detect = type.getAnnotation(JsonAutoDetect.class);
        return detect != null && detect.fieldVisibility().isVisible(field.getAnnotated());
    }

    /** Returns each parameter's name in Java, or none if the class does not keep them all. */
    List<String> parameterNames(AnnotatedWithParams creator) {
        List<String> names = ParameterNames.of((Executable) creator.getMember());
        if (!names.isEmpty()) {
            return names;
        }
        // Jackson also knows @ConstructorProperties.
        List<String> annotated = IntStream.range(0, creator.getParameterCount())
                .mapToObj(i -> annotations.findImplicitPropertyName(config, creator.getParameter(i)))
                .filter(Objects::nonNull)
                .toList();
        return annotated.size() == creator.getParameterCount() ? annotated : List.of();
    }

    static <A extends AccessibleObject & Member> A open(A member, Class<?> type, String item) {
        if (!member.trySetAccessible()) {
            throw UnusableClass.closed(type, item, member.getDeclaringClass());
        }
        return member;
    }
}
