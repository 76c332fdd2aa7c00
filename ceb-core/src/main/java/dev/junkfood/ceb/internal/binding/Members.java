package dev.junkfood.ceb.internal.binding;

import jakarta.validation.Constraint;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The field, accessors and constructor parameters of a class that go by one name. */
final class Members {
    final String name;

    @Nullable
    Field field;

    @Nullable
    Method getter;

    @Nullable
    Method setter;

    private final List<Method> setters = new ArrayList<>();
    private final List<AnnotatedElement> marked = new ArrayList<>();
    private boolean excluded;

    private Members(String name) {
        this.name = name;
    }

    static boolean holdsState(Field field) {
        return !field.isSynthetic() && (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0;
    }

    /** Returns a class's members: fields in declared order, a superclass's first, and then accessors by name. */
    static List<Members> of(Class<?> type) {
        Map<String, Members> all = new LinkedHashMap<>();
        addFields(type, type, all);
        List<Method> methods = new ArrayList<>();
        addMethods(type, methods);
        methods.sort(Comparator.comparing(Method::getName));
        methods.forEach(method -> addAccessor(method, all));
        for (Class<?> level = type; level != null; level = level.getSuperclass()) {
            for (Constructor<?> constructor : level.getDeclaredConstructors()) {
                List<String> names = ParameterNames.of(constructor);
                for (int i = 0; i < names.size(); i++) {
                    Members members = all.get(Names.key(names.get(i)));
                    if (members != null) {
                        members.marked.add(constructor.getParameters()[i]);
                    }
                }
            }
        }
        if (type.isRecord()) {
            for (RecordComponent component : type.getRecordComponents()) {
                Objects.requireNonNull(all.get(Names.key(component.getName()))).getter = component.getAccessor();
            }
        }
        all.values().forEach(Members::chooseSetter);
        return all.values().stream().filter(members -> !members.excluded).toList();
    }

    private static void addFields(Class<?> type, Class<?> level, Map<String, Members> all) {
        if (level.getSuperclass() != null) {
            addFields(type, level.getSuperclass(), all);
        }
        for (Field field : level.getDeclaredFields()) {
            if (field.isSynthetic() || Modifier.isStatic(field.getModifiers())) {
                continue;
            }
            String key = Names.key(field.getName());
            Members earlier = all.get(key);
            if (earlier != null && earlier.field != null && !earlier.excluded) {
                if (!holdsState(field)) {
                    continue;
                }
                if (!isHidden(earlier.field, level)) {
                    throw Codecs.unusable(
                            type,
                            field.getName(),
                            "has the same name in parameters as \"" + earlier.name + "\" of "
                                    + earlier.field.getDeclaringClass().getName() + ". Rename one of them.");
                }
            }
            Members members = new Members(field.getName());
            members.field = field;
            members.excluded = !holdsState(field);
            members.marked.add(field);
            all.remove(key);
            all.put(key, members);
        }
    }

    /** A superclass's own private state, which a subclass's field of the same name has nothing to do with. */
    private static boolean isHidden(Field field, Class<?> subclass) {
        String key = Names.key(field.getName());
        return field.getDeclaringClass() != subclass
                && !Modifier.isPublic(field.getModifiers())
                && Arrays.stream(field.getDeclaringClass().getMethods())
                        .noneMatch(method -> method.getDeclaringClass() != Object.class
                                && List.of("get" + key, "is" + key, "set" + key).contains(Names.key(method.getName())));
    }

    /** Overridden methods are listed too, after those that override them, because their marks still count. */
    private static void addMethods(@Nullable Class<?> level, List<Method> methods) {
        if (level == null || level == Object.class) {
            return;
        }
        for (Method method : level.getDeclaredMethods()) {
            if (!method.isSynthetic() && !Modifier.isStatic(method.getModifiers())) {
                methods.add(method);
            }
        }
        addMethods(level.getSuperclass(), methods);
        for (Class<?> contract : level.getInterfaces()) {
            addMethods(contract, methods);
        }
    }

    private static void addAccessor(Method method, Map<String, Members> all) {
        boolean reads = method.getParameterCount() == 0 && method.getReturnType() != void.class;
        Members sameName = all.get(Names.key(method.getName()));
        if (reads && sameName != null) {
            sameName.marked.add(method);
        }
        String name = method.getName().replaceFirst(reads ? "^(get|is)(?=\\p{Lu})" : "^set(?=\\p{Lu})", "");
        if (name.equals(method.getName()) || (!reads && method.getParameterCount() != 1)) {
            return;
        }
        // A field "isActive" has the accessors isActive and setActive.
        Members members = all.containsKey(Names.key(name)) ? null : all.get("is" + Names.key(name));
        if (members == null) {
            members = all.computeIfAbsent(
                    Names.key(name), key -> new Members(Character.toLowerCase(name.charAt(0)) + name.substring(1)));
        }
        members.marked.add(method);
        members.marked.addAll(List.of(method.getParameters()));
        if (!Modifier.isPublic(method.getModifiers())) {
            return;
        }
        if (!reads) {
            members.setters.add(method);
        } else if (members.getter == null) {
            members.getter = method;
        }
    }

    private void chooseSetter() {
        for (Method candidate : setters) {
            Class<?> type = candidate.getParameterTypes()[0];
            if (setter == null
                    && ((getter != null && getter.getReturnType() == type)
                            || (field != null && field.getType() == type))) {
                setter = candidate;
            }
        }
    }

    void markedBy(AnnotatedElement element) {
        marked.add(element);
    }

    boolean has(Class<? extends Annotation> mark) {
        return marked.stream().anyMatch(element -> element.isAnnotationPresent(mark));
    }

    boolean isPublicField() {
        return field != null && Modifier.isPublic(field.getModifiers());
    }

    boolean isFinal() {
        return field != null && Modifier.isFinal(field.getModifiers());
    }

    boolean isSettable() {
        return setter != null || (isPublicField() && !isFinal());
    }

    /** Whether the class shows this as data, so that leaving it out would lose something silently. */
    boolean isData() {
        return isPublicField() || setter != null || (field != null && (getter != null || isConstrained(field)));
    }

    private static boolean isConstrained(Field field) {
        return Arrays.stream(field.getAnnotations())
                .anyMatch(mark -> mark.annotationType().isAnnotationPresent(Constraint.class));
    }
}
