package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.junkfood.ceb.internal.binding.codec.UnstoredFields;
import dev.junkfood.ceb.internal.binding.codec.UnusableClass;
import dev.junkfood.ceb.internal.binding.input.Names;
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
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedConstructor;
import tools.jackson.databind.introspect.AnnotatedField;
import tools.jackson.databind.introspect.AnnotatedMethod;

/**
 * Groups the members that Jackson finds by the field that they belong to. Jackson's own grouping is not used, because it
 * would split or rename some fields whose stored names must never change, such as {@code isActive}.
 */
final class MemberCollector {
    private static final Pattern GETTER = Pattern.compile("^(get|is)");
    private static final Pattern SETTER = Pattern.compile("^set");
    private static final Pattern FLUENT = Pattern.compile("^(get|is|set|with)(?=\\p{Lu})");

    private final Introspector introspector;
    private final Class<?> type;
    private final List<AnnotatedClass> hierarchy;
    private final Map<String, Members> all = new LinkedHashMap<>();

    private MemberCollector(Introspector introspector, JavaType type) {
        this.introspector = introspector;
        this.type = type.getRawClass();
        this.hierarchy = introspector.hierarchy(type);
    }

    /** Returns a class's members: fields in declared order, a superclass's first, and then accessors by name. */
    static List<Members> of(Introspector introspector, JavaType type) {
        return new MemberCollector(introspector, type).collect();
    }

    private List<Members> collect() {
        for (int i = hierarchy.size() - 1; i >= 0; i--) {
            for (AnnotatedField field : hierarchy.get(i).fields()) {
                if (field.getDeclaringClass() == hierarchy.get(i).getRawType()) {
                    addField(field);
                }
            }
        }
        // An overridden method is listed too, after the one that overrides it, because its annotations still count.
        List<AnnotatedMethod> methods = new ArrayList<>();
        hierarchy.forEach(level -> level.memberMethods().forEach(methods::add));
        methods.sort(Comparator.comparing(AnnotatedMethod::getName));
        methods.forEach(this::addMethod);
        hierarchy.forEach(level -> level.getConstructors().forEach(this::addParameters));
        if (type.isRecord()) {
            for (RecordComponent component : type.getRecordComponents()) {
                Objects.requireNonNull(all.get(Names.key(component.getName()))).getter = component.getAccessor();
            }
        }
        all.values().forEach(Members::chooseSetter);
        return all.values().stream().filter(members -> !members.isTransient()).toList();
    }

    private void addField(AnnotatedField annotated) {
        Field field = annotated.getAnnotated();
        String key = Names.key(field.getName());
        Members earlier = all.get(key);
        if (earlier != null && earlier.field != null && !earlier.isTransient()) {
            if (!UnstoredFields.holdsState(field)) {
                return;
            }
            if (earlier.explicit || !isHidden(earlier.field, field.getDeclaringClass())) {
                throw UnusableClass.error(
                        type,
                        field.getName(),
                        "has the same name in parameters as \"" + earlier.name + "\" of "
                                + earlier.field.getDeclaringClass().getName() + ". Rename one of them.");
            }
        }
        Members members = new Members(field.getName());
        members.field = field;
        members.explicit = introspector.isExplicit(annotated)
                || introspector.isDetected(hierarchy.get(0), annotated)
                || annotated.hasAnnotation(JsonAnyGetter.class)
                || annotated.hasAnnotation(JsonAnySetter.class);
        members.add(annotated);
        all.remove(key);
        all.put(key, members);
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

    private void addMethod(AnnotatedMethod annotated) {
        Method method = annotated.getAnnotated();
        boolean reads = method.getParameterCount() == 0 && method.getReturnType() != void.class;
        if (!reads && method.getParameterCount() != 1) {
            return;
        }
        Members sameName = all.get(Names.key(method.getName()));
        if (reads && sameName != null) {
            sameName.add(annotated);
        }
        Members shown = all.get(Names.key(FLUENT.matcher(method.getName()).replaceFirst("")));
        if (shown != null && !Modifier.isPrivate(method.getModifiers())) {
            shown.fluent = true;
        }
        String name = withoutPrefix(method.getName(), reads ? GETTER : SETTER);
        boolean conventional = !name.equals(method.getName());
        boolean explicit = introspector.isExplicit(annotated);
        if (!conventional && !explicit) {
            return;
        }
        Members members = owner(name, annotated);
        members.add(annotated);
        Arrays.stream(method.getParameters()).forEach(members.annotations::add);
        if (explicit && reads && members.annotatedGetter == null) {
            members.annotatedGetter = method;
        } else if (explicit && !reads && members.annotatedSetter == null) {
            members.annotatedSetter = method;
            members.explicitlySet = !annotated.hasAnnotation(JsonIgnore.class);
        }
        if (conventional && Modifier.isPublic(method.getModifiers())) {
            if (!reads) {
                members.setters.add(method);
            } else if (members.getter == null) {
                members.getter = mostSpecific(method);
            }
        }
    }

    /** By the JavaBeans rules, the getter of a field "xAxis" is getxAxis. */
    private String withoutPrefix(String method, Pattern prefix) {
        String name = prefix.matcher(method).replaceFirst("");
        Members field = all.get(Names.key(name));
        boolean isName = !name.isEmpty()
                && (Character.isUpperCase(name.charAt(0))
                        || (field != null
                                && field.name.equals(name)
                                && name.length() > 1
                                && Character.isUpperCase(name.charAt(1))));
        return isName ? name : method;
    }

    private Members owner(String name, AnnotatedMethod method) {
        String key = Names.key(name);
        // A field "isActive" has the accessors isActive and setActive.
        Members members = all.containsKey(key) ? all.get(key) : all.get("is" + key);
        if (members != null) {
            return members;
        }
        // An annotation can tie a method of any name to a field, unless it is half of a bean property of its own.
        Set<String> names =
                isBeanProperty(key) ? Set.of() : Annotations.of(method).names();
        return all.values().stream()
                .filter(other -> names.stream().anyMatch(other::isNamed))
                .findFirst()
                .orElseGet(() -> all.computeIfAbsent(
                        key, unused -> new Members(Character.toLowerCase(name.charAt(0)) + name.substring(1))));
    }

    private boolean isBeanProperty(String key) {
        Set<String> methods = Arrays.stream(type.getMethods())
                .map(method -> Names.key(method.getName()))
                .collect(Collectors.toSet());
        return methods.contains("set" + key) && (methods.contains("get" + key) || methods.contains("is" + key));
    }

    /** Jackson lists the most visible declaration of a getter, whose return type an override may have narrowed. */
    private Method mostSpecific(Method getter) {
        try {
            Method found = type.getMethod(getter.getName());
            return found.isSynthetic() ? getter : found;
        } catch (NoSuchMethodException notInherited) {
            return getter;
        }
    }

    private void addParameters(AnnotatedConstructor constructor) {
        List<String> names = introspector.parameterNames(constructor);
        for (int i = 0; i < names.size(); i++) {
            Members members = all.get(Names.key(names.get(i)));
            if (members != null) {
                members.annotations.add(constructor.getParameter(i));
            }
        }
    }
}
