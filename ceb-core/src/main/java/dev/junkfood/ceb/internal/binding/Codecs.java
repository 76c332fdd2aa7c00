package dev.junkfood.ceb.internal.binding;

import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Chooses a codec for every type that one message class uses. */
final class Codecs {
    private static final int DEEPEST_TYPE = 16;

    private final Map<ResolvedType, ObjectCodec> objects = new HashMap<>();
    private final Scalars scalars;
    private final boolean ignoreUnknown;

    Codecs(Scalars scalars, boolean ignoreUnknown) {
        this.scalars = scalars;
        this.ignoreUnknown = ignoreUnknown;
    }

    static IllegalArgumentException unusable(Class<?> type, String problem) {
        return new IllegalArgumentException(type.getName() + " " + problem);
    }

    static IllegalArgumentException unusable(Class<?> type, String field, String problem) {
        return new IllegalArgumentException("Field \"" + field + "\" of " + type.getName() + " " + problem);
    }

    ObjectCodec ofMessage(Class<?> type) {
        if (!isUsersOwn(type)) {
            throw unusable(type, "cannot be a message. Use a concrete class or record of your own.");
        }
        return object(ResolvedType.of(type, Map.of()));
    }

    private ObjectCodec object(ResolvedType type) {
        ObjectCodec codec = objects.get(type);
        if (codec == null) {
            codec = new ObjectCodec(type.raw(), ignoreUnknown);
            objects.put(type, codec);
            Map<Type, ResolvedType> variables = type.variables();
            new ClassLayout(type.raw())
                    .define(
                            codec,
                            declared -> ResolvedType.of(declared, variables),
                            (field, declared) -> of(declared, type.raw(), field));
        }
        return codec;
    }

    private Codec of(ResolvedType type, Class<?> owner, String field) {
        Class<?> raw = MethodType.methodType(type.raw()).wrap().returnType();
        Codec scalar = scalars.of(raw);
        if (scalar != null) {
            return scalar;
        }
        if (raw == Object.class) {
            return new AnyCodec(scalars);
        }
        if (raw == Optional.class) {
            return new OptionalCodec(of(type.argument(0), owner, field));
        }
        Function<List<@Nullable Object>, Object> finish = collector(type);
        if (finish != null) {
            return new ListCodec(of(type.argument(0), owner, field), finish);
        }
        if (Map.class.isAssignableFrom(raw)
                && (raw.isAssignableFrom(LinkedHashMap.class) || raw.isAssignableFrom(TreeMap.class))) {
            return new MapCodec(
                    key(type.argument(0), owner, field),
                    of(type.argument(1), owner, field),
                    !raw.isAssignableFrom(LinkedHashMap.class));
        }
        if (!isUsersOwn(raw) || type.depth() > DEEPEST_TYPE) {
            String instead = Date.class.isAssignableFrom(raw) || raw == Calendar.class
                    ? "Instant or LocalDate"
                    : "text, a number, a java.time value, an enum, a List, Set or Map, or a concrete class or record of your own";
            throw unusable(
                    owner,
                    field,
                    "has the type " + raw.getName() + ", which cannot be stored. Use " + instead
                            + "; or make the field transient if it is not data.");
        }
        try {
            return object(type);
        } catch (IllegalArgumentException inner) {
            throw new IllegalArgumentException(
                    inner.getMessage() + " It is used by field \"" + field + "\" of " + owner.getName() + ".", inner);
        }
    }

    private Codec key(ResolvedType type, Class<?> owner, String field) {
        Class<?> raw = type.raw() == Object.class ? String.class : type.raw();
        Codec codec = scalars.of(raw);
        if (codec == null
                || raw.isArray()
                || List.of(Boolean.class, Float.class, Double.class, BigDecimal.class)
                        .contains(raw)) {
            throw unusable(
                    owner,
                    field,
                    "has keys of the type " + raw.getName()
                            + ". Use text, whole numbers, enums, dates or UUIDs as keys.");
        }
        return codec;
    }

    @SuppressWarnings("JdkObsolete") // The user's field asks for a LinkedList.
    private static @Nullable Function<List<@Nullable Object>, Object> collector(ResolvedType type) {
        Class<?> raw = type.raw();
        if (raw.isArray()) {
            return values -> array(raw.getComponentType(), values);
        }
        if (!Collection.class.isAssignableFrom(raw)) {
            return null;
        }
        if (raw.isAssignableFrom(ArrayList.class)) {
            return values -> values;
        }
        if (raw.isAssignableFrom(LinkedHashSet.class)) {
            return LinkedHashSet::new;
        }
        if (raw.isAssignableFrom(TreeSet.class)
                && Comparable.class.isAssignableFrom(type.argument(0).raw())) {
            return values ->
                    new TreeSet<>(values.stream().filter(Objects::nonNull).toList());
        }
        return raw.isAssignableFrom(LinkedList.class) ? LinkedList::new : null;
    }

    private static Object array(Class<?> component, List<@Nullable Object> values) {
        Object array = Array.newInstance(component, values.size());
        for (int i = 0; i < values.size(); i++) {
            if (values.get(i) == null && component.isPrimitive()) {
                throw new ConversionException("must not be empty").at(i);
            }
            Array.set(array, i, values.get(i));
        }
        return array;
    }

    /** A class of the JDK's, or one built on it, keeps its state where it cannot be read. */
    private static boolean isUsersOwn(Class<?> type) {
        if (Modifier.isAbstract(type.getModifiers()) || type == Object.class) {
            return false;
        }
        for (Class<?> level = type; level != Object.class && level != Record.class; level = level.getSuperclass()) {
            ClassLoader loader = level.getClassLoader();
            if (loader == null || loader.equals(ClassLoader.getPlatformClassLoader())) {
                return false;
            }
        }
        return true;
    }
}
