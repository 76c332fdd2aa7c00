package dev.junkfood.ceb.internal.binding;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A message, or an object inside one. It is defined after it is made, so that a class can contain its own kind. */
final class ObjectCodec implements Codec {
    static final String REDACTED = "[redacted]";

    private final Class<?> type;
    private final boolean ignoreUnknown;
    private final Map<String, Integer> byKey = new HashMap<>();
    private List<Property> properties = List.of();
    private String[] names = {};

    private @Nullable InstanceFactory creator;

    ObjectCodec(Class<?> type, boolean ignoreUnknown) {
        this.type = type;
        this.ignoreUnknown = ignoreUnknown;
    }

    void define(List<Property> properties, InstanceFactory creator) {
        this.properties = List.copyOf(properties);
        this.names = properties.stream().map(Property::name).toArray(String[]::new);
        this.creator = creator;
        for (int i = 0; i < names.length; i++) {
            Integer other = byKey.put(Names.key(names[i]), i);
            if (other != null) {
                throw Codecs.unusable(
                        type,
                        properties.get(i).javaName(),
                        "has the same name in parameters as \""
                                + properties.get(other).javaName() + "\". Rename one of them.");
            }
        }
    }

    Class<?> type() {
        return type;
    }

    List<Property> properties() {
        return properties;
    }

    @Nullable
    Property property(String spelling) {
        Integer index = byKey.get(Names.key(spelling));
        return index == null ? null : properties.get(index);
    }

    @Override
    public @Nullable Object bind(Object sent, InputPath place) {
        if (!(sent instanceof Map<?, ?> params)) {
            if (Text.isBlank(sent)) {
                return null;
            }
            if (!type.isInstance(sent)) {
                throw ConversionException.expected("an object of names and values", sent);
            }
            check(sent, place.room());
            return sent;
        }
        ConversionException.enter(place.room());
        @Nullable Object[] values = new Object[names.length];
        for (Map.Entry<?, ?> param : params.entrySet()) {
            String spelling = String.valueOf(param.getKey());
            String key = Names.key(spelling);
            Integer index = byKey.get(key);
            if ((place.isRoot() && Names.isReserved(spelling, key))
                    || (index != null && isServerSet(properties.get(index), place))) {
                place.reject(spelling, "is set by the server and cannot be sent");
            } else if (index != null) {
                Object value = bindField(properties.get(index), spelling, param.getValue(), place);
                values[index] = value != null ? value : values[index];
            } else if (!ignoreUnknown) {
                place.reject(spelling, unknown(spelling, place));
            }
        }
        return Objects.requireNonNull(creator).fromParameters(values, place);
    }

    private static boolean isServerSet(Property property, InputPath place) {
        return property.serverSet() || (place.isRoot() && property.reserved());
    }

    private static @Nullable Object bindField(
            Property property, String spelling, @Nullable Object sent, InputPath place) {
        InputPath earlier = place.child(property.javaName());
        if (earlier == null) {
            return place.field(property, spelling).bind(property.codec(), sent);
        }
        earlier.silence();
        place.reject(spelling, "was also sent as \"" + earlier.step() + "\"; send one");
        return null;
    }

    private String unknown(String spelling, InputPath place) {
        if (place.isSensitive()) {
            return "holds a parameter that is not known";
        }
        List<String> open = properties.stream()
                .filter(property -> !isServerSet(property, place))
                .map(Property::name)
                .toList();
        String nearest = Names.nearest(spelling, open);
        return "is not a known parameter" + (nearest == null ? "" : "; did you mean \"" + nearest + "\"?");
    }

    @Override
    public Map<String, Object> write(Object value, boolean redact, int room) {
        int inside = enter(value, room);
        @Nullable Object[] data = new Object[names.length];
        for (int i = 0; i < data.length; i++) {
            Property property = properties.get(i);
            try {
                Object field = property.get(value);
                if (field != null) {
                    boolean hide = redact
                            && property.sensitive()
                            && !(field instanceof Optional<?> optional && optional.isEmpty());
                    data[i] = hide ? REDACTED : property.codec().write(field, redact, inside);
                }
            } catch (ConversionException unfit) {
                throw unfit.in(property);
            }
        }
        Map<String, Object> document = new LinkedHashMap<>();
        for (int i = 0; i < data.length; i++) {
            document.put(names[i], data[i]);
        }
        return Collections.unmodifiableMap(document);
    }

    @Override
    public void check(Object value, int room) {
        int inside = enter(value, room);
        for (int i = 0; i < names.length; i++) {
            Property property = properties.get(i);
            try {
                Object field = property.primitive() && !(property.codec() instanceof FormattedCodec)
                        ? null
                        : property.get(value);
                if (field != null) {
                    property.codec().check(field, inside);
                }
            } catch (ConversionException unfit) {
                throw unfit.in(property);
            }
        }
    }

    private int enter(Object value, int room) {
        for (Class<?> actual = value.getClass(); actual != type && actual != null; actual = actual.getSuperclass()) {
            if (Arrays.stream(actual.getDeclaredFields()).anyMatch(Members::holdsState)) {
                throw new ConversionException(
                        "is a subclass whose own fields would be lost; declare the field with that class");
            }
        }
        return ConversionException.enter(room);
    }

    @Override
    public Object read(Object stored) {
        if (!(stored instanceof Map<?, ?> data)) {
            throw ConversionException.expected("an object", stored);
        }
        @Nullable Object[] values = new Object[names.length];
        for (int i = 0; i < names.length; i++) {
            Property property = properties.get(i);
            Object value = data.get(names[i]);
            try {
                if (value == null) {
                    boolean storedNull = !property.primitive() && data.containsKey(names[i]);
                    values[i] = storedNull ? InstanceFactory.Stored.NULL : null;
                } else if (!REDACTED.equals(value) || (!property.sensitive() && takesText(property.codec()))) {
                    values[i] = property.codec().read(value);
                }
            } catch (ConversionException unfit) {
                throw unfit.in(property);
            }
        }
        return Objects.requireNonNull(creator).fromData(values);
    }

    /** Where text cannot be the value, "[redacted]" was written when the field was still marked sensitive. */
    private static boolean takesText(Codec codec) {
        return codec instanceof OptionalCodec optional
                ? takesText(optional.element())
                : codec instanceof TextCodec || codec instanceof AnyCodec;
    }
}
