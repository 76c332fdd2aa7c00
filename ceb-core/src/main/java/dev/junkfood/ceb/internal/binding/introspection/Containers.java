package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.WeakHashMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** Makes the JDK's collections and maps. For an interface, it picks a class that keeps the order of what it is given. */
final class Containers {
    @SuppressWarnings("JdkObsolete") // The user's field asks for a Queue or a Deque that may hold null.
    private static final List<Class<?>> DEFAULTS = List.of(
            ArrayList.class,
            LinkedHashSet.class,
            TreeSet.class,
            LinkedList.class,
            LinkedBlockingDeque.class,
            LinkedHashMap.class,
            TreeMap.class,
            ConcurrentHashMap.class,
            ConcurrentSkipListMap.class);

    private Containers() {}

    /** Returns what turns a fresh list of elements into an array or a collection, or null if nothing can. */
    @SuppressWarnings("unchecked") // The elements come from the codec of the collection's own element type.
    static @Nullable Function<List<@Nullable Object>, Object> collector(JavaType type) {
        Class<?> raw = type.getRawClass();
        if (raw.isArray()) {
            return values -> array(raw.getComponentType(), values);
        }
        if (raw.isAssignableFrom(ArrayList.class)) {
            return values -> values;
        }
        Supplier<Object> empty =
                empty(raw, Introspector.real(type.getContentType()).getRawClass());
        if (empty == null) {
            return null;
        }
        return values -> {
            Collection<@Nullable Object> collection = (Collection<@Nullable Object>) empty.get();
            try {
                collection.addAll(values);
            } catch (NullPointerException | ClassCastException | IllegalStateException refusal) {
                throw new ConversionException("has an element that a " + raw.getSimpleName() + " cannot hold");
            }
            return collection;
        };
    }

    /** Returns what makes an empty map, or null if nothing can. */
    @SuppressWarnings("unchecked") // As for a collection.
    static @Nullable Supplier<Map<Object, @Nullable Object>> emptyMap(JavaType type) {
        Class<?> key = Introspector.real(type.getKeyType()).getRawClass();
        Supplier<Object> empty = empty(type.getRawClass(), key == Object.class ? String.class : key);
        return empty == null ? null : () -> (Map<Object, @Nullable Object>) empty.get();
    }

    @SuppressWarnings({"unchecked", "rawtypes"}) // The key is checked to be an enum.
    private static @Nullable Supplier<Object> empty(Class<?> declared, Class<?> key) {
        if (declared == EnumSet.class || declared == EnumMap.class) {
            Class constants = key;
            return !key.isEnum()
                    ? null
                    : declared == EnumSet.class ? () -> EnumSet.noneOf(constants) : () -> new EnumMap(constants);
        }
        Class<?> made =
                DEFAULTS.stream().filter(declared::isAssignableFrom).findFirst().orElse(declared);
        boolean sorts = SortedSet.class.isAssignableFrom(made)
                || SortedMap.class.isAssignableFrom(made)
                || made == PriorityQueue.class;
        boolean forgets = made == WeakHashMap.class || made == IdentityHashMap.class;
        if (!Introspector.isJdk(made)
                || Modifier.isAbstract(made.getModifiers())
                || forgets
                || (sorts && !Comparable.class.isAssignableFrom(key))) {
            return null;
        }
        try {
            Constructor<?> constructor = made.getConstructor();
            return () -> newInstance(constructor);
        } catch (NoSuchMethodException none) {
            return null;
        }
    }

    private static Object newInstance(Constructor<?> constructor) {
        try {
            return constructor.newInstance();
        } catch (ReflectiveOperationException failure) {
            throw new IllegalStateException("The JDK's " + constructor.getName() + " could not be made.", failure);
        }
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
}
