package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import dev.junkfood.ceb.internal.binding.input.RepeatedValues;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A type with a closed list of subtypes, each stored with its name. A name is only ever looked up in that list, so stored
 * text never loads a class. It is defined after it is made, so that a subtype can contain its own supertype.
 */
public final class SubtypeCodec implements Codec {
    /** Holds a subtype that is not stored as an object, such as an enum. */
    private static final String VALUE = "value";

    /** Where a subtype's name is kept. */
    public enum Style {
        PROPERTY,
        WRAPPER_OBJECT,
        WRAPPER_ARRAY
    }

    /** One subtype. The first of its names is the one that is stored. */
    public record Subtype(Class<?> type, List<String> names, Codec codec) {}

    private record Named(Subtype subtype, Object content) {}

    private final Class<?> type;
    private final Style style;
    private final String key;
    private final @Nullable Class<?> byDefault;
    private final Map<Class<?>, Subtype> byClass = new LinkedHashMap<>();
    private final Map<String, Subtype> byName = new LinkedHashMap<>();

    /** {@code byDefault} is the subtype for data that names none. */
    public SubtypeCodec(Class<?> type, Style style, String key, @Nullable Class<?> byDefault) {
        this.type = type;
        this.style = style;
        this.key = key;
        this.byDefault = byDefault;
    }

    /**
     * Adds a subtype to the list.
     *
     * @throws IllegalArgumentException if another subtype has one of its names
     */
    public void add(Subtype subtype) {
        byClass.put(subtype.type(), subtype);
        for (String name : subtype.names()) {
            Subtype other = byName.put(name, subtype);
            if (other != null && other.type() != subtype.type()) {
                throw UnusableClass.error(
                        type,
                        "has two subtypes named \"" + name + "\": "
                                + other.type().getName() + " and "
                                + subtype.type().getName() + ". Give one another name with @JsonTypeName.");
            }
        }
    }

    @Nullable
    Codec codecOf(Object value) {
        Subtype subtype = find(value);
        return subtype == null ? null : subtype.codec();
    }

    private @Nullable Subtype find(Object value) {
        Class<?> actual = value.getClass();
        return byClass.get(actual.isAnonymousClass() ? actual.getSuperclass() : actual);
    }

    private Subtype subtypeOf(Object value) {
        Subtype subtype = find(value);
        if (subtype == null) {
            throw new ConversionException("is a " + value.getClass().getName() + ", which is not a known subtype of "
                    + type.getSimpleName() + "; list it in @JsonSubTypes");
        }
        return subtype;
    }

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        if (type.isInstance(sent)) {
            check(sent, place.room());
            return sent;
        }
        if (Text.isBlank(sent)) {
            return null;
        }
        Named named = split(sent, true);
        return named.subtype().codec().bind(named.content(), place);
    }

    @Override
    public Object read(Object stored) {
        Named named = split(stored, false);
        return named.subtype().codec().read(named.content());
    }

    private Named split(Object data, boolean fromCaller) {
        Object name = null;
        Object content = data;
        if (style == Style.PROPERTY && data instanceof Map<?, ?> fields) {
            name = fields.get(key);
        } else if (style == Style.WRAPPER_ARRAY && data instanceof List<?> pair && pair.size() == 2) {
            name = pair.get(0);
            content = pair.get(1);
        } else if (style == Style.WRAPPER_OBJECT && data instanceof Map<?, ?> wrapper && wrapper.size() == 1) {
            Map.Entry<?, ?> only = wrapper.entrySet().iterator().next();
            if (byName.containsKey(String.valueOf(only.getKey()))) {
                name = only.getKey();
                content = only.getValue();
            }
        }
        Subtype subtype = name == null ? unnamed(fromCaller) : byName.get(text(name));
        Subtype declared = byClass.get(type);
        if (subtype == null
                && declared != null
                && declared.codec() instanceof ObjectCodec object
                && object.property(key) != null) {
            // The declared class has a field of this name, whose value need not name a type.
            subtype = declared;
        }
        if (subtype == null || content == null) {
            String where = style == Style.PROPERTY ? " in \"" + key + "\"" : "";
            throw new ConversionException(
                    "must name its type" + where + ", as one of " + String.join(", ", byName.keySet()));
        }
        return new Named(
                subtype,
                style == Style.PROPERTY && name != null ? content(subtype, (Map<?, ?>) data, fromCaller) : content);
    }

    private static String text(Object name) {
        return String.valueOf(RepeatedValues.single(name, String::valueOf));
    }

    /** An instance of the declared class itself is stored with no name, so that is what stored data without one is. */
    private @Nullable Subtype unnamed(boolean fromCaller) {
        boolean own = byClass.containsKey(type) && (!fromCaller || byDefault == null);
        return byClass.get(own ? type : byDefault);
    }

    private Object content(Subtype subtype, Map<?, ?> fields, boolean fromCaller) {
        if (!(subtype.codec() instanceof ObjectCodec object)) {
            Object value = fields.get(VALUE);
            if (value == null) {
                throw new ConversionException("must have a \"" + VALUE + "\"");
            }
            return value;
        }
        Property own = object.property(key);
        // Names match loosely, but "_type" is not a field called "type".
        boolean isField =
                own != null && (own.name().equals(key) || (fromCaller && !key.startsWith("_") && !own.serverSet()));
        Map<?, ?> rest = new LinkedHashMap<>(fields);
        if (!isField) {
            rest.remove(key);
        }
        return rest;
    }

    @Override
    public @Nullable Object write(Object value, WriteMode mode, int room) {
        Subtype subtype = subtypeOf(value);
        String name = subtype.names().get(0);
        if (subtype.type() == type) {
            return subtype.codec().write(value, mode, room);
        }
        boolean inline = style == Style.PROPERTY && subtype.codec() instanceof ObjectCodec;
        Object content = subtype.codec().write(value, mode, inline ? room : ConversionException.enter(room));
        if (style == Style.WRAPPER_ARRAY) {
            return Collections.unmodifiableList(Arrays.asList(name, content));
        }
        if (style == Style.WRAPPER_OBJECT) {
            return Collections.singletonMap(name, content);
        }
        Map<Object, @Nullable Object> data = new LinkedHashMap<>();
        data.put(key, name);
        data.putAll(inline ? (Map<?, ?>) Objects.requireNonNull(content) : Collections.singletonMap(VALUE, content));
        Object held = data.get(key);
        if (held == StoredData.ANY) {
            data.put(key, name);
        } else if (!subtype.equals(byName.get(String.valueOf(held)))) {
            throw new ConversionException(
                    "must have \"" + name + "\" in its field \"" + key + "\", which names its type");
        }
        return Collections.unmodifiableMap(data);
    }

    @Override
    public void compare(Object sent, Object copy, WriteMode mode) {
        Subtype subtype = subtypeOf(sent);
        if (!subtype.equals(find(copy))) {
            throw ConversionException.changed();
        }
        subtype.codec().compare(sent, copy, mode);
    }

    @Override
    public List<Codec> parts() {
        return byClass.values().stream().map(Subtype::codec).toList();
    }
}
