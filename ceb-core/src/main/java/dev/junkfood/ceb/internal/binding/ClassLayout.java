package dev.junkfood.ceb.internal.binding;

import dev.junkfood.ceb.binding.SafeToStore;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.binding.ServerSet;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decides which of a class's members are data, and which constructor builds it. */
final class ClassLayout {
    private final Class<?> type;
    private final List<Members> members;

    ClassLayout(Class<?> type) {
        this.type = type;
        this.members = Members.of(type);
    }

    /** A constructor, and the members that its parameters set. */
    private record Candidate(Constructor<?> constructor, List<Members> arguments) {
        long reach() {
            return arguments.stream().filter(members -> !members.isSettable()).count();
        }
    }

    void define(
            ObjectCodec codec, Function<Type, ResolvedType> resolve, BiFunction<String, ResolvedType, Codec> codecs) {
        Candidate chosen = choose(resolve);
        List<Property> properties = new ArrayList<>();
        for (Members member : members) {
            int argument = chosen.arguments().indexOf(member);
            if (argument >= 0) {
                member.markedBy(chosen.constructor().getParameters()[argument]);
            } else if (!member.isData()) {
                continue;
            } else if (!member.isSettable()) {
                throw Codecs.unusable(
                        type,
                        member.name,
                        "cannot be set. Make it public and not final, give it a setter or a"
                                + " constructor parameter of the same name and type (compiled with -g or -parameters), or make it transient if it is not data.");
            }
            properties.add(property(member, argument, resolve, codecs));
        }
        Constructor<?> defaults = Arrays.stream(type.getDeclaredConstructors())
                .filter(other ->
                        other.getParameterCount() == 0 && !chosen.arguments().isEmpty() && other.trySetAccessible())
                .findFirst()
                .orElse(null);
        codec.define(
                properties, new InstanceFactory(open(chosen.constructor(), "the constructor"), defaults, properties));
    }

    private Property property(
            Members member,
            int argument,
            Function<Type, ResolvedType> resolve,
            BiFunction<String, ResolvedType, Codec> codecs) {
        Method setter = argument >= 0 || (member.isPublicField() && !member.isFinal()) ? null : member.setter;
        ResolvedType declared = resolve.apply(
                setter != null
                        ? setter.getGenericParameterTypes()[0]
                        : Objects.requireNonNull(member.field).getGenericType());
        Method getter = member.getter;
        boolean byGetter = getter != null
                && (member.field == null
                        || (!member.isPublicField()
                                && resolve.apply(getter.getGenericReturnType()).equals(declared)));
        String item = "field \"" + member.name + "\"";
        AccessibleObject reader = Objects.requireNonNull(byGetter ? getter : member.field);
        AccessibleObject writer =
                argument >= 0 ? null : open(Objects.requireNonNull(setter != null ? setter : member.field), item);
        if (member.has(Sensitive.class) && member.has(SafeToStore.class)) {
            throw Codecs.unusable(type, member.name, "is marked both @Sensitive and @SafeToStore. Keep one.");
        }
        return new Property(
                Names.snake(member.name),
                member.name,
                declared.raw(),
                codecs.apply(member.name, declared),
                open(reader, item),
                writer,
                argument,
                member.has(Sensitive.class),
                member.has(SafeToStore.class),
                member.has(ServerSet.class));
    }

    /** Prefers the constructor that sets most of what nothing else can set, and then the shortest. */
    private Candidate choose(Function<Type, ResolvedType> resolve) {
        if (type.getEnclosingClass() != null
                && !Modifier.isStatic(type.getModifiers())
                && (type.isMemberClass() || type.isAnonymousClass())) {
            throw Codecs.unusable(
                    type, "is an inner class, which cannot be built on its own. Make it a static or top-level class.");
        }
        List<Candidate> candidates = new ArrayList<>();
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            List<Members> arguments = constructor.isSynthetic() ? null : arguments(constructor, resolve);
            if (arguments != null) {
                candidates.add(new Candidate(constructor, arguments));
            }
        }
        return candidates.stream()
                .min(Comparator.comparingLong((Candidate candidate) -> -candidate.reach())
                        .thenComparingInt(candidate -> candidate.arguments().size())
                        .thenComparing(candidate -> candidate.constructor().toString()))
                .orElseThrow(() -> Codecs.unusable(
                        type,
                        "has no usable constructor. Add one with no parameters, or one whose"
                                + " parameters have the names and types of fields, and compile with -g (as Maven"
                                + " and Gradle do by default) or -parameters, so that the class keeps those names."));
    }

    private @Nullable List<Members> arguments(Constructor<?> constructor, Function<Type, ResolvedType> resolve) {
        Parameter[] parameters = constructor.getParameters();
        if (type.isRecord()) {
            Class<?>[] components = Arrays.stream(type.getRecordComponents())
                    .map(RecordComponent::getType)
                    .toArray(Class<?>[]::new);
            return Arrays.equals(components, constructor.getParameterTypes())
                    ? members.subList(0, components.length)
                    : null;
        }
        List<Members> arguments = new ArrayList<>();
        List<String> names = ParameterNames.of(constructor);
        if (names.size() != parameters.length) {
            return null;
        }
        for (int i = 0; i < parameters.length; i++) {
            ResolvedType given = resolve.apply(parameters[i].getParameterizedType());
            String key = Names.key(names.get(i));
            Optional<Members> match = members.stream()
                    .filter(member -> Names.key(member.name).equals(key))
                    .filter(member ->
                            member.field != null && accepts(given, resolve.apply(member.field.getGenericType())))
                    .findFirst();
            if (match.isEmpty()) {
                return null;
            }
            arguments.add(match.get());
        }
        return arguments;
    }

    private static boolean accepts(ResolvedType parameter, ResolvedType field) {
        return parameter.raw().isAssignableFrom(field.raw())
                && (parameter.arguments().isEmpty() || parameter.arguments().equals(field.arguments()));
    }

    private <A extends AccessibleObject> A open(A member, String item) {
        if (!member.trySetAccessible()) {
            throw closed(type, item, ((java.lang.reflect.Member) member).getDeclaringClass());
        }
        return member;
    }

    static IllegalArgumentException closed(Class<?> type, String item, Class<?> declaring) {
        return Codecs.unusable(
                type,
                "does not let the bus reach " + item + ". Add \"opens " + declaring.getPackageName()
                        + ";\" to the module-info.java of "
                        + declaring.getModule().getName() + ".");
    }
}
