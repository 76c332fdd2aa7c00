package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.junkfood.ceb.internal.binding.codec.Instantiator;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import dev.junkfood.ceb.internal.binding.input.Names;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.introspect.AnnotatedWithParams;

/** Finds the constructors and static factories that can make a class. */
final class Creators {
    private final Introspector introspector;
    private final JavaType javaType;
    private final Class<?> type;
    private final AnnotatedClass described;
    private final List<Members> members;

    private record Candidate(Constructor<?> constructor, List<Members> arguments) {
        long reach() {
            return arguments.stream().filter(members -> !members.isSettable()).count();
        }
    }

    Creators(Introspector introspector, AnnotatedClass described, List<Members> members) {
        this.introspector = introspector;
        this.javaType = described.getType();
        this.type = described.getRawType();
        this.described = described;
        this.members = members;
    }

    /** Returns the constructor that sets most of what nothing else can set, and of those the shortest. */
    @Nullable
    Construction byParameterNames() {
        List<Candidate> candidates = new ArrayList<>();
        for (AnnotatedConstructor constructor : constructors().toList()) {
            List<Members> arguments = type.isRecord() ? components(constructor) : fieldsNamedBy(constructor);
            if (arguments != null && mode(constructor) != JsonCreator.Mode.DISABLED) {
                candidates.add(new Candidate(constructor.getAnnotated(), arguments));
            }
        }
        return candidates.stream()
                .min(Comparator.comparingLong((Candidate candidate) -> -candidate.reach())
                        .thenComparingInt(candidate -> candidate.arguments().size())
                        .thenComparing(candidate -> candidate.constructor().toString()))
                .map(chosen -> construction(chosen.constructor(), chosen.arguments()))
                .orElse(null);
    }

    private Stream<AnnotatedConstructor> constructors() {
        return Stream.concat(
                Stream.ofNullable(described.getDefaultConstructor()), described.getConstructors().stream());
    }

    private Stream<AnnotatedWithParams> all() {
        return Stream.concat(constructors(), described.getFactoryMethods().stream());
    }

    private @Nullable List<Members> components(AnnotatedConstructor constructor) {
        Class<?>[] components = Arrays.stream(type.getRecordComponents())
                .map(RecordComponent::getType)
                .toArray(Class<?>[]::new);
        return Arrays.equals(components, constructor.getAnnotated().getParameterTypes())
                ? members.subList(0, components.length)
                : null;
    }

    private @Nullable List<Members> fieldsNamedBy(AnnotatedConstructor constructor) {
        List<String> names = introspector.parameterNames(constructor);
        List<Members> arguments = new ArrayList<>();
        for (String name : names) {
            Members match = members.stream()
                    .filter(member ->
                            member.field != null && Names.key(member.name).equals(Names.key(name)))
                    .findFirst()
                    .orElse(null);
            if (match == null || !accepts(constructor, arguments.size(), match)) {
                return null;
            }
            arguments.add(match);
        }
        return arguments.size() == constructor.getParameterCount() ? arguments : null;
    }

    /** Returns the creator that is marked {@code @JsonCreator}, or whose parameters are named by annotations. */
    @Nullable
    Construction byAnnotation(boolean hasValue) {
        List<AnnotatedWithParams> marked = all().filter(
                        creator -> isMarked(creator) && !isDelegating(creator, hasValue))
                .toList();
        if (marked.size() > 1) {
            throw UnusableClass.error(type, "has more than one @JsonCreator that takes fields. Keep one.");
        }
        AnnotatedWithParams creator = marked.stream()
                .findFirst()
                .or(() -> constructors().filter(this::namesEveryParameter).findFirst())
                .orElse(null);
        if (creator == null) {
            return null;
        }
        List<Members> arguments = new ArrayList<>();
        for (int i = 0; i < creator.getParameterCount(); i++) {
            Members match = memberFor(creator, i);
            if (match == null || !accepts(creator, i, match) || arguments.contains(match)) {
                throw UnusableClass.error(
                        type,
                        "has a creator whose parameter " + (i + 1) + " is not one of its fields. Give the parameter the"
                                + " name and the type of a field that is not transient, or register a converter(...).");
            }
            match.add(creator.getParameter(i));
            // A record's annotations land on its constructor too, where they say nothing new.
            match.explicitlySet |= !type.isRecord()
                    && creator.getParameter(i).hasAnnotation(JsonProperty.class)
                    && !creator.getParameter(i).hasAnnotation(JsonIgnore.class);
            arguments.add(match);
        }
        if (type.isRecord() && arguments.size() != type.getRecordComponents().length) {
            throw SupportedAnnotations.unsupported(type, null, "a @JsonCreator that leaves out one of its components");
        }
        return construction((Executable) creator.getMember(), arguments);
    }

    private boolean namesEveryParameter(AnnotatedConstructor constructor) {
        return !type.isRecord()
                && constructor.getParameterCount() > 0
                && mode(constructor) == null
                && IntStream.range(0, constructor.getParameterCount())
                        .allMatch(i -> constructor.getParameter(i).hasAnnotation(JsonProperty.class));
    }

    private @Nullable Members memberFor(AnnotatedWithParams creator, int index) {
        List<String> javaNames = introspector.parameterNames(creator);
        return Stream.concat(
                        javaNames.stream().skip(index).limit(1),
                        Annotations.of(creator.getParameter(index)).names().stream())
                .flatMap(name -> members.stream().filter(member -> member.isNamed(name)))
                .filter(member -> member.field != null || member.getter != null || member.annotatedGetter != null)
                .findFirst()
                .orElse(null);
    }

    /** Returns the creator that is marked to make the class from one value. */
    @Nullable
    AnnotatedWithParams delegating(boolean hasValue, @Nullable Class<?> valueType) {
        return all().filter(creator -> isMarked(creator) && isDelegating(creator, hasValue))
                .min(Comparator.comparing(creator -> !takes(creator, valueType)))
                .orElse(null);
    }

    /** Returns what Jackson finds with no annotation: a constructor, {@code valueOf} or {@code fromString}. */
    @Nullable
    AnnotatedWithParams taking(Class<?> valueType) {
        return all().filter(creator -> takes(creator, valueType) && mode(creator) != JsonCreator.Mode.DISABLED)
                .filter(creator -> creator instanceof AnnotatedConstructor
                        || (type.isAssignableFrom(creator.getRawType())
                                && Set.of("valueOf", "fromString").contains(creator.getName())))
                .findFirst()
                .orElse(null);
    }

    private static boolean takes(AnnotatedWithParams creator, @Nullable Class<?> valueType) {
        return valueType != null
                && creator.getParameterCount() == 1
                && CodecFactory.boxed(creator.getRawParameterType(0)).isAssignableFrom(CodecFactory.boxed(valueType));
    }

    private boolean isDelegating(AnnotatedWithParams creator, boolean hasValue) {
        if (creator.getParameterCount() != 1 || mode(creator) == JsonCreator.Mode.PROPERTIES) {
            return false;
        }
        if (mode(creator) == JsonCreator.Mode.DELEGATING) {
            return true;
        }
        Members named = memberFor(creator, 0);
        return !creator.getParameter(0).hasAnnotation(JsonProperty.class)
                && (hasValue || named == null || !named.isData() || !accepts(creator, 0, named));
    }

    private static boolean isMarked(AnnotatedWithParams creator) {
        return mode(creator) != null && mode(creator) != JsonCreator.Mode.DISABLED;
    }

    private static JsonCreator.@Nullable Mode mode(AnnotatedWithParams creator) {
        JsonCreator mark = creator.getAnnotation(JsonCreator.class);
        return mark == null ? null : mark.mode();
    }

    private boolean accepts(AnnotatedWithParams creator, int index, Members member) {
        Executable executable = (Executable) creator.getMember();
        Type declared = executable.getParameters()[index].getParameterizedType();
        JavaType parameter = introspector.resolve(declared, executable, javaType);
        JavaType field = ClassLayout.heldType(introspector, member, javaType);
        if (executable instanceof Method) {
            // A static method has type variables of its own, so only the classes can be compared.
            return CodecFactory.boxed(parameter.getRawClass())
                    .isAssignableFrom(CodecFactory.boxed(field.getRawClass()));
        }
        return parameter.getRawClass().isAssignableFrom(field.getRawClass())
                && (declared instanceof Class || arguments(parameter).equals(arguments(field)));
    }

    private static List<String> arguments(JavaType type) {
        return type.getBindings().getTypeParameters().stream()
                .map(argument -> Introspector.real(argument).toCanonical())
                .toList();
    }

    private Construction construction(Executable creator, List<Members> arguments) {
        for (int i = 0; i < arguments.size(); i++) {
            arguments.get(i).annotations.add(creator.getParameters()[i]);
        }
        AnnotatedConstructor plain = arguments.isEmpty() ? null : described.getDefaultConstructor();
        Constructor<?> defaults =
                plain != null && plain.getAnnotated().trySetAccessible() ? plain.getAnnotated() : null;
        return new Construction(
                new Instantiator.ByCreator(Introspector.open(creator, type, "the constructor"), defaults), arguments);
    }
}
