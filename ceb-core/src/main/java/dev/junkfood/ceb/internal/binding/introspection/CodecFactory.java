package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.junkfood.ceb.internal.binding.codec.AnyCodec;
import dev.junkfood.ceb.internal.binding.codec.Codec;
import dev.junkfood.ceb.internal.binding.codec.JsonNodeCodec;
import dev.junkfood.ceb.internal.binding.codec.ListCodec;
import dev.junkfood.ceb.internal.binding.codec.MapCodec;
import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import dev.junkfood.ceb.internal.binding.codec.OptionalCodec;
import dev.junkfood.ceb.internal.binding.codec.SubtypeCodec;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import java.lang.invoke.MethodType;
import java.lang.reflect.Modifier;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.introspect.AnnotatedClass;

/** Chooses a codec for every type that one message class uses. */
public final class CodecFactory {
    private static final int DEEPEST_TYPE = 16;
    private static final Map<Class<?>, Class<?>> PRIMITIVE_OPTIONALS =
            Map.of(OptionalInt.class, int.class, OptionalLong.class, long.class, OptionalDouble.class, double.class);

    private final Map<String, ObjectCodec> objects = new HashMap<>();
    private final Set<ObjectCodec> defined = new HashSet<>();
    private final Set<String> values = new HashSet<>();
    private final BindingRules rules;
    private final Introspector introspector;
    private final ValueClasses valueClasses;

    public CodecFactory(BindingRules rules) {
        this.rules = rules;
        this.introspector = rules.introspector();
        this.valueClasses = new ValueClasses(introspector, this);
    }

    /**
     * Returns the codec of a message class.
     *
     * @throws IllegalArgumentException if the class cannot be a message; it names the field and the remedy
     */
    public ObjectCodec ofMessage(Class<?> type) {
        if (!isUsersOwn(type)) {
            throw UnusableClass.error(type, "cannot be a message. Use a concrete class or record of your own.");
        }
        if (rules.converters().containsKey(type)) {
            throw UnusableClass.error(
                    type, "is a message, which is stored field by field. Register converters for its fields' classes.");
        }
        JavaType javaType = introspector.type(type);
        boolean hasValue = ValueClasses.accessor(introspector.describe(javaType), JsonValue.class) != null;
        if (hasValue || new ClassLayout(introspector, javaType).creators.delegating(false, null) != null) {
            throw SupportedAnnotations.unsupported(
                    type, null, "@JsonValue or a delegating @JsonCreator, though it is a message");
        }
        return object(javaType, false);
    }

    ObjectCodec object(JavaType type, boolean hasValue) {
        ObjectCodec codec = objects.get(type.toCanonical());
        if (codec == null) {
            ClassLayout layout = new ClassLayout(introspector, type);
            codec = layout.newCodec(rules.ignoreUnknown());
            objects.put(type.toCanonical(), codec);
            // A value class may contain itself by way of an object, which is made before it is defined.
            Set<String> outer = new HashSet<>(values);
            values.clear();
            try {
                layout.define(codec, hasValue, this::ofField);
            } finally {
                values.clear();
                values.addAll(outer);
            }
            defined.add(codec);
        }
        return codec;
    }

    /** Returns null if the class cannot be stored field by field, and then leaves no half-made codec behind. */
    @Nullable
    ObjectCodec objectIfPossible(JavaType type, boolean hasValue) {
        Set<String> known = Set.copyOf(objects.keySet());
        try {
            return hasValue || new ClassLayout(introspector, type).isPlainObject() ? object(type, hasValue) : null;
        } catch (IllegalArgumentException unusable) {
            objects.keySet().retainAll(known);
            return null;
        }
    }

    private Codec ofField(JavaType type, FieldUse use) {
        if (rules.stores() && Services.isInjected(use)) {
            throw use.error("is injected, and would be stored as data. " + Services.REMEDY);
        }
        return of(type, use);
    }

    Codec of(JavaType declared, FieldUse use) {
        JavaType type = Introspector.real(declared);
        Class<?> raw = boxed(type.getRawClass());
        Converter converter = rules.converters().get(raw);
        if (converter != null) {
            return DatePatterns.apply(
                    once(type, use, () -> valueClasses.converted(introspector.type(raw), converter, use)), use);
        }
        Codec container = container(type, use);
        return container != null ? container : DatePatterns.apply(single(type, raw, use), use);
    }

    private @Nullable Codec container(JavaType type, FieldUse use) {
        Class<?> raw = type.getRawClass();
        if (raw == Optional.class || PRIMITIVE_OPTIONALS.containsKey(raw)) {
            Class<?> primitive = PRIMITIVE_OPTIONALS.get(raw);
            JavaType content = primitive != null
                    ? introspector.type(primitive)
                    : type.isReferenceType() ? type.getContentType() : type.containedTypeOrUnknown(0);
            return new OptionalCodec(raw, of(content, use));
        }
        if ((raw.isArray() && rules.scalars().of(raw) == null) || Collection.class.isAssignableFrom(raw)) {
            Function<List<@Nullable Object>, Object> finish = Containers.collector(type);
            return finish == null
                    ? null
                    : new ListCodec(of(type.getContentType(), use), finish, SortedSet.class.isAssignableFrom(raw));
        }
        Supplier<Map<Object, @Nullable Object>> empty =
                Map.class.isAssignableFrom(raw) ? Containers.emptyMap(type) : null;
        return empty == null
                ? null
                : new MapCodec(
                        key(Introspector.real(type.getKeyType()), use.withoutAnnotations()),
                        of(type.getContentType(), use),
                        empty,
                        SortedMap.class.isAssignableFrom(raw));
    }

    private Codec single(JavaType type, Class<?> raw, FieldUse use) {
        Codec builtIn = builtIn(type, raw);
        if (builtIn != null) {
            if (use.annotations().has(JsonTypeInfo.class)) {
                throw use.unsupported("@JsonTypeInfo on a value that is not a class of your own");
            }
            return builtIn;
        }
        if (rules.stores() && Services.isService(raw, rules.services())) {
            throw use.error(
                    "holds the service " + raw.getName() + ", which would be stored as data. " + Services.REMEDY);
        }
        if (!Introspector.isJdk(raw) && depth(type) <= DEEPEST_TYPE) {
            AnnotatedClass described = introspector.describe(type);
            JavaType refined = introspector.refine(type, described);
            if (refined.getRawClass() != raw) {
                return of(refined, use);
            }
            Subtypes subtypes = new Subtypes(introspector, type, use);
            if (subtypes.needNames()) {
                SupportedAnnotations.checkClass(introspector, raw, Annotations.of(described));
                return hierarchy(type, subtypes, use);
            }
            if (isUsersOwn(raw)) {
                Codec codec = own(type, use);
                if (rules.stores()
                        && codec instanceof ObjectCodec object
                        && defined.contains(object)
                        && Services.isOnlyBehaviour(raw, object)) {
                    throw use.error("has the type " + raw.getName()
                            + ", which shows no data and would be stored as {}. If it is" + " a service: "
                            + Services.REMEDY + " If it is a value, give it getters or a converter(...).");
                }
                return codec;
            }
        }
        throw cannotStore(raw, use);
    }

    private @Nullable Codec builtIn(JavaType type, Class<?> raw) {
        if (raw.isEnum()) {
            return Enums.of(introspector, type);
        }
        if (JsonNode.class.isAssignableFrom(raw)) {
            return new JsonNodeCodec(raw, new AnyCodec(rules.scalars()));
        }
        return raw == Object.class
                ? new AnyCodec(rules.scalars())
                : rules.scalars().of(raw);
    }

    private Codec hierarchy(JavaType base, Subtypes subtypes, FieldUse use) {
        SubtypeCodec codec = subtypes.newCodec(use);
        for (Class<?> subtype : subtypes.concrete()) {
            JavaType type = introspector.specialize(base, subtype);
            boolean delegated = subtype.isEnum() || rules.converters().containsKey(subtype);
            if (!delegated && !isUsersOwn(subtype)) {
                throw cannotStore(subtype, use);
            }
            codec.add(new SubtypeCodec.Subtype(
                    subtype, subtypes.names(subtype), delegated ? of(type, use.withoutAnnotations()) : own(type, use)));
        }
        return codec;
    }

    private Codec own(JavaType type, FieldUse use) {
        try {
            return once(type, use, () -> {
                Codec value = valueClasses.annotated(type, use);
                return value != null ? value : object(type, false);
            });
        } catch (IllegalArgumentException inner) {
            throw new IllegalArgumentException(
                    inner.getMessage() + " It is used by field \"" + use.name() + "\" of "
                            + use.owner().getName() + ".",
                    inner);
        }
    }

    /** Stops a class whose one value is, or holds, the class itself. */
    private Codec once(JavaType type, FieldUse use, Supplier<Codec> make) {
        if (!values.add(type.toCanonical())) {
            throw use.error("has the type " + type.getRawClass().getName()
                    + ", which is stored as a value that holds the" + " same type again. Store it as another type.");
        }
        try {
            return make.get();
        } finally {
            values.remove(type.toCanonical());
        }
    }

    private Codec key(JavaType type, FieldUse use) {
        Class<?> raw = type.getRawClass() == Object.class ? String.class : type.getRawClass();
        Codec codec;
        if (rules.converters().containsKey(raw) || raw.isEnum()) {
            codec = of(introspector.type(raw), use);
        } else {
            codec = isUsersOwn(raw)
                    ? valueClasses.key(type, use)
                    : rules.scalars().of(raw);
        }
        if (codec == null || raw.isArray() || !MapCodec.isScalar(codec)) {
            throw use.error(
                    "has keys of the type " + raw.getName() + ". Use text, numbers, enums, dates or UUIDs as keys,"
                            + " or a class that stands for one of them: a record of one component, or one with @JsonValue or a converter(...).");
        }
        return codec;
    }

    private static IllegalArgumentException cannotStore(Class<?> raw, FieldUse use) {
        String remedy;
        if (Date.class.isAssignableFrom(raw) || Calendar.class.isAssignableFrom(raw)) {
            remedy = "Use Instant or LocalDate, or register a converter(...) for it.";
        } else if (Modifier.isAbstract(raw.getModifiers()) && !Introspector.isJdk(raw)) {
            remedy =
                    "Make it sealed, give it @JsonTypeInfo and @JsonSubTypes, or register a converter(...) for it. If it is"
                            + " a service, get it in perform with context.service(...).";
        } else {
            remedy =
                    "Use text, a number, a java.time value, an enum, a List, Set or Map, or a concrete class or record of"
                            + " your own, or register a converter(...) for it.";
        }
        return use.error("has the type " + raw.getName() + ", which cannot be stored. " + remedy
                + " Make the field transient if it is not data.");
    }

    /** A generic class may use itself with ever longer type arguments. */
    private static long depth(JavaType type) {
        long deepest = 0;
        long level = 0;
        for (char letter : type.toCanonical().toCharArray()) {
            level += letter == '<' || letter == '[' ? 1 : letter == '>' ? -1 : 0;
            deepest = Math.max(deepest, level);
        }
        return deepest + 1;
    }

    static Class<?> boxed(Class<?> type) {
        return MethodType.methodType(type).wrap().returnType();
    }

    /** A class of the JDK's, or one built on it, keeps its state where it cannot be read. */
    static boolean isUsersOwn(Class<?> type) {
        if (Modifier.isAbstract(type.getModifiers()) || type == Object.class) {
            return false;
        }
        for (Class<?> level = type; level != Object.class && level != Record.class; level = level.getSuperclass()) {
            if (Introspector.isJdk(level)) {
                return false;
            }
        }
        return true;
    }
}
