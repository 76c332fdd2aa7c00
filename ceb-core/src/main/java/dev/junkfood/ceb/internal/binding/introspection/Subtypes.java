package dev.junkfood.ceb.internal.binding.introspection;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonTypeName;
import dev.junkfood.ceb.internal.binding.codec.SubtypeCodec;
import dev.junkfood.ceb.internal.binding.input.Names;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JavaType;

/** Lists the subtypes of a sealed type, or of one with {@code @JsonTypeInfo}, and names them. */
final class Subtypes {
    private final Introspector introspector;
    private final JavaType base;
    private final @Nullable JsonTypeInfo info;
    private final Map<Class<?>, Set<String>> listedNames = new LinkedHashMap<>();

    /** The annotations of the field that uses the type come before the type's own. */
    Subtypes(Introspector introspector, JavaType base, FieldUse use) {
        this.introspector = introspector;
        this.base = base;
        JsonTypeInfo given = use.annotations().first(JsonTypeInfo.class);
        this.info = given != null ? given : introspector.describe(base).getAnnotation(JsonTypeInfo.class);
        use.annotations().each(JsonSubTypes.class).forEach(this::addListed);
        add(base.getRawClass());
        if (info != null) {
            add(info.defaultImpl());
        }
    }

    private void add(Class<?> type) {
        if (listedNames.containsKey(type) || !base.getRawClass().isAssignableFrom(type) || Introspector.isJdk(type)) {
            return;
        }
        listedNames.put(type, new LinkedHashSet<>());
        // A list on a supertype is inherited, and names this type and its siblings too.
        introspector.hierarchy(introspector.type(type)).stream()
                .map(level -> level.getAnnotation(JsonSubTypes.class))
                .filter(Objects::nonNull)
                .forEach(this::addListed);
        if (type.isSealed() && !type.isEnum()) {
            Arrays.stream(type.getPermittedSubclasses()).forEach(this::add);
        }
    }

    private void addListed(JsonSubTypes listed) {
        for (JsonSubTypes.Type entry : listed.value()) {
            add(entry.value());
            Set<String> names = listedNames.get(entry.value());
            if (names != null) {
                Stream.concat(Stream.of(entry.name()), Arrays.stream(entry.names()))
                        .filter(name -> !name.isEmpty())
                        .forEach(names::add);
            }
        }
    }

    /** Returns whether values of the type need a name to read back as their own class. */
    boolean needNames() {
        return info != null
                ? info.use() != JsonTypeInfo.Id.NONE
                : base.getRawClass().isSealed();
    }

    List<Class<?>> concrete() {
        return listedNames.keySet().stream()
                .filter(type -> type.isEnum() || !Modifier.isAbstract(type.getModifiers()))
                .toList();
    }

    /** @throws IllegalArgumentException if the type has no known subtype, or names them in a way that is not supported */
    SubtypeCodec newCodec(FieldUse use) {
        Class<?> type = base.getRawClass();
        if (concrete().isEmpty()) {
            throw use.error("has the type " + type.getName() + ", whose subtypes are not known, and a stored name never"
                    + " loads a class. Make it sealed, or list them in @JsonSubTypes.");
        }
        if (info == null) {
            return new SubtypeCodec(type, SubtypeCodec.Style.PROPERTY, "_type", null);
        }
        if (info.use() == JsonTypeInfo.Id.CUSTOM || info.use() == JsonTypeInfo.Id.DEDUCTION) {
            throw use.unsupported("a type with @JsonTypeInfo(use = " + info.use() + ")");
        }
        SubtypeCodec.Style style = switch (info.include()) {
            case PROPERTY, EXISTING_PROPERTY -> SubtypeCodec.Style.PROPERTY;
            case WRAPPER_OBJECT -> SubtypeCodec.Style.WRAPPER_OBJECT;
            case WRAPPER_ARRAY -> SubtypeCodec.Style.WRAPPER_ARRAY;
            default -> throw use.unsupported("a type with @JsonTypeInfo(include = " + info.include() + ")");
        };
        String key = info.property().isEmpty() ? info.use().getDefaultPropertyName() : info.property();
        return new SubtypeCodec(type, style, key, concrete().contains(info.defaultImpl()) ? info.defaultImpl() : null);
    }

    /** Returns the names that a subtype reads from. It is stored under the first. */
    List<String> names(Class<?> subtype) {
        String own = subtype.getName();
        if (info != null && info.use() == JsonTypeInfo.Id.CLASS) {
            return List.of(own);
        }
        if (info != null && info.use() == JsonTypeInfo.Id.MINIMAL_CLASS) {
            String prefix = base.getRawClass().getPackageName();
            return List.of(own.startsWith(prefix + ".") ? own.substring(prefix.length()) : own);
        }
        Set<String> names = new LinkedHashSet<>(Objects.requireNonNull(listedNames.get(subtype)));
        JsonTypeName named = subtype.getDeclaredAnnotation(JsonTypeName.class);
        if (named != null && !named.value().isEmpty()) {
            names.add(named.value());
        }
        if (!names.isEmpty()) {
            return List.copyOf(names);
        }
        if (info == null) {
            return List.of(Names.snake(subtype.getSimpleName()));
        }
        return List.of(
                info.use() == JsonTypeInfo.Id.NAME ? own.substring(own.lastIndexOf('.') + 1) : subtype.getSimpleName());
    }
}
