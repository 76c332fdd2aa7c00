package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.codec.Instantiator;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import dev.junkfood.ceb.internal.binding.input.Names;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.introspect.AnnotatedMethod;

/** Finds a class's builder: the one that {@code @JsonDeserialize} names, or the one that {@code builder()} returns. */
final class Builders {
    private Builders() {}

    static boolean isNamed(Annotations ofClass) {
        return ofClass.databind("JsonDeserialize", "builder") != null;
    }

    /** Lombok moves the initialiser of a {@code @Builder.Default} field to a method that only its builder calls. */
    static boolean holdsDefaults(Class<?> type) {
        return Arrays.stream(type.getDeclaredMethods())
                .anyMatch(method -> method.getName().startsWith("$default$"));
    }

    /** @throws IllegalArgumentException if the class names a builder that cannot be used */
    static @Nullable Construction find(Introspector introspector, AnnotatedClass described, List<Members> members) {
        Class<?> type = described.getRawType();
        Annotations ofClass = Annotations.of(described);
        Class<?> named = (Class<?>) ofClass.databind("JsonDeserialize", "builder");
        Executable start = start(introspector, described, named);
        Class<?> builderType = start instanceof Method factory && named == null ? factory.getReturnType() : named;
        Construction found = start == null || builderType == null
                ? null
                : of(introspector, described, members, start, introspector.describe(introspector.type(builderType)));
        if (found == null && named != null) {
            throw UnusableClass.error(
                    type,
                    "names the builder " + named.getName() + ", which needs a constructor with no parameters and a"
                            + " build method that returns a " + type.getSimpleName()
                            + (type.isRecord() ? ", and a method for each component." : "."));
        }
        return found;
    }

    private static @Nullable Executable start(
            Introspector introspector, AnnotatedClass described, @Nullable Class<?> named) {
        AnnotatedConstructor constructor = named == null
                ? null
                : introspector.describe(introspector.type(named)).getDefaultConstructor();
        if (constructor != null) {
            return constructor.getAnnotated();
        }
        return described.getFactoryMethods().stream()
                .filter(method -> method.getParameterCount() == 0)
                .filter(method -> Set.of("builder", "newBuilder").contains(method.getName()))
                .filter(method -> named == null || named.isAssignableFrom(method.getRawReturnType()))
                .map(AnnotatedMethod::getAnnotated)
                .findFirst()
                .orElse(null);
    }

    private static @Nullable Construction of(
            Introspector introspector,
            AnnotatedClass described,
            List<Members> members,
            Executable start,
            AnnotatedClass builder) {
        Class<?> type = described.getRawType();
        Annotations ofBuilder = Annotations.of(builder);
        Object buildName =
                Objects.requireNonNullElse(ofBuilder.databind("JsonPOJOBuilder", "buildMethodName"), "build");
        AnnotatedMethod build = builder.findMethod(buildName.toString(), new Class<?>[0]);
        if (build == null || !build.getRawReturnType().isAssignableFrom(type)) {
            return null;
        }
        SupportedAnnotations.checkClass(introspector, builder.getRawType(), ofBuilder);
        List<String> prefixes = Stream.of(
                        ofBuilder.databind("JsonPOJOBuilder", "withPrefix"),
                        Annotations.of(described).databind("JsonDeserialize", "builderPrefix"),
                        "",
                        "with",
                        "set")
                .filter(Objects::nonNull)
                .map(String::valueOf)
                .toList();
        List<AnnotatedMethod> methods = new ArrayList<>();
        builder.memberMethods().forEach(methods::add);
        methods.forEach(method -> SupportedAnnotations.checkMethod(builder.getRawType(), method));
        List<Members> arguments = new ArrayList<>();
        List<Method> setters = new ArrayList<>();
        for (Members member : members) {
            if (member.field == null && member.getter == null) {
                continue;
            }
            Class<?> held = CodecFactory.boxed(ClassLayout.heldType(introspector, member, described.getType())
                    .getRawClass());
            methods.stream()
                    .filter(method -> method.getParameterCount() == 1 && sets(method, member, prefixes))
                    .filter(method ->
                            CodecFactory.boxed(method.getRawParameterType(0)).isAssignableFrom(held))
                    .min(Comparator.comparing(method -> CodecFactory.boxed(method.getRawParameterType(0)) != held))
                    .ifPresent(method -> {
                        member.add(method);
                        member.annotations.add(method.getAnnotated().getParameters()[0]);
                        arguments.add(member);
                        setters.add(Introspector.open(method.getAnnotated(), type, "its builder"));
                    });
        }
        if (type.isRecord() && arguments.size() != type.getRecordComponents().length) {
            return null;
        }
        return new Construction(
                new Instantiator.ByBuilder(
                        Introspector.open(start, type, "its builder"),
                        setters,
                        Introspector.open(build.getAnnotated(), type, "its builder")),
                arguments);
    }

    private static boolean sets(AnnotatedMethod method, Members member, List<String> prefixes) {
        return prefixes.stream().anyMatch(prefix -> Names.key(method.getName()).equals(Names.key(prefix + member.name)))
                || Annotations.of(method).names().stream().anyMatch(member::isNamed);
    }
}
