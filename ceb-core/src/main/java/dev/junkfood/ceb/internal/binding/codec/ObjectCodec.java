package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.InputPath;
import dev.junkfood.ceb.internal.binding.input.Names;
import dev.junkfood.ceb.internal.binding.input.Text;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A message, or an object inside one. It is defined after it is made, so that a class can contain its own kind. */
public final class ObjectCodec implements Codec {
    public static final String REDACTED = "[redacted]";

    private final Class<?> type;
    private final boolean ignoreUnknown;
    private final Set<String> dropped;
    private List<Property> properties = List.of();
    private PropertyNames names = new PropertyNames(Object.class, List.of());
    private UnstoredFields unstored = UnstoredFields.NONE;
    private @Nullable InstanceFactory factory;

    /** {@code dropped} holds the {@linkplain Names#key keys} of parameters that name no field and are not reported. */
    public ObjectCodec(Class<?> type, boolean ignoreUnknown, Set<String> dropped) {
        this.type = type;
        this.ignoreUnknown = ignoreUnknown;
        this.dropped = dropped;
    }

    public void define(List<Property> properties, Instantiator instantiator, UnstoredFields unstored) {
        this.properties = List.copyOf(properties);
        this.names = new PropertyNames(type, properties);
        this.factory = new InstanceFactory(instantiator, properties);
        this.unstored = unstored;
    }

    public Class<?> type() {
        return type;
    }

    public List<Property> properties() {
        return properties;
    }

    @Nullable
    public Property property(String spelling) {
        Integer index = names.indexOf(Names.key(spelling));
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
        @Nullable Object[] values = new Object[properties.size()];
        for (Map.Entry<?, ?> param : params.entrySet()) {
            String spelling = String.valueOf(param.getKey());
            String key = Names.key(spelling);
            Integer index = names.indexOf(key);
            if ((place.isRoot() && Names.isReserved(spelling, key))
                    || (index != null && isServerSet(properties.get(index), place))) {
                place.reject(spelling, "is set by the server and cannot be sent");
            } else if (index != null) {
                Object value = bindField(properties.get(index), spelling, param.getValue(), place);
                values[index] = value != null ? value : values[index];
            } else if (!ignoreUnknown && !dropped.contains(key)) {
                place.reject(spelling, unknown(spelling, place));
            }
        }
        return Objects.requireNonNull(factory).fromParameters(values, place);
    }

    private static boolean isServerSet(Property property, InputPath place) {
        return property.serverSet() || (place.isRoot() && property.reserved());
    }

    private static @Nullable Object bindField(
            Property property, String spelling, @Nullable Object sent, InputPath place) {
        InputPath earlier = place.child(property.javaName());
        if (earlier == null) {
            return property.codec()
                    .bindOrReport(sent, place.field(property.javaName(), spelling, property.sensitive()));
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
    public Map<String, Object> write(Object value, WriteMode mode, int room) {
        int inside = enter(value, room);
        Map<String, @Nullable Object> data = new LinkedHashMap<>();
        for (Property property : properties) {
            try {
                data.put(property.name(), write(property, value, mode, inside));
            } catch (ConversionException failure) {
                throw property.locate(failure);
            }
        }
        if (mode == WriteMode.WITH_OWNERS) {
            StoredData.findOwners(data, this, data);
        }
        return Collections.unmodifiableMap(data);
    }

    private static @Nullable Object write(Property property, Object owner, WriteMode mode, int room) {
        if (mode == WriteMode.IDENTITY && (property.sensitive() || property.serverSet())) {
            return StoredData.ANY;
        }
        Object field = property.get(owner);
        if (field == null) {
            return null;
        }
        Property.Owner person = property.owner();
        if (mode == WriteMode.WITH_OWNERS && person != null) {
            Object stored = write(property, owner, WriteMode.REDACTED, room);
            return stored == null ? null : new StoredData.Owned(stored, person.idField());
        }
        boolean hide = (mode == WriteMode.REDACTED || mode == WriteMode.WITH_OWNERS)
                && property.sensitive()
                && !field.equals(property.codec().ofNull());
        return hide ? REDACTED : property.codec().write(field, mode, room);
    }

    @Override
    public void check(Object value, int room) {
        int inside = enter(value, room);
        for (int i = 0; i < properties.size(); i++) {
            Property property = properties.get(i);
            try {
                Object field = property.primitive() && !(property.codec() instanceof FormattedCodec)
                        ? null
                        : property.get(value);
                if (field != null) {
                    property.codec().check(field, inside);
                }
            } catch (ConversionException failure) {
                throw property.locate(failure);
            }
        }
    }

    /** An anonymous subclass that only runs an initialiser is as good as its superclass. Any other would be lost. */
    private int enter(Object value, int room) {
        Class<?> actual = value.getClass();
        if (actual != type && !(actual.isAnonymousClass() && actual.getSuperclass() == type && addsNothing(actual))) {
            throw new ConversionException("is a subclass, which would read back as a plain " + type.getSimpleName()
                    + "; declare the field with that class, or make " + type.getSimpleName() + " sealed");
        }
        return ConversionException.enter(room);
    }

    private static boolean addsNothing(Class<?> subclass) {
        return Arrays.stream(subclass.getDeclaredFields()).noneMatch(UnstoredFields::holdsState)
                && Arrays.stream(subclass.getDeclaredMethods()).allMatch(Method::isSynthetic);
    }

    @Override
    public Object read(Object stored) {
        if (!(stored instanceof Map<?, ?> given)) {
            throw ConversionException.expected("an object", stored);
        }
        Map<?, ?> data = names.underStoredNames(given);
        @Nullable Object[] values = new Object[properties.size()];
        for (int i = 0; i < values.length; i++) {
            Property property = properties.get(i);
            try {
                values[i] = read(property, data);
            } catch (ConversionException failure) {
                throw property.locate(failure);
            }
        }
        return Objects.requireNonNull(factory).fromData(values);
    }

    private static @Nullable Object read(Property property, Map<?, ?> data) {
        Object value = data.get(property.name());
        if (value == null) {
            if (!data.containsKey(property.name())) {
                return null;
            }
            if (property.primitive()) {
                throw new ConversionException("is null, which a field of the type " + property.type() + " cannot hold");
            }
            return InstanceFactory.Stored.NULL;
        }
        if (value == StoredData.ERASED) {
            Object replacement =
                    property.owner() == null ? null : property.owner().replacement();
            return replacement == null
                    ? InstanceFactory.Stored.REDACTED
                    : property.codec().read(replacement);
        }
        // Where text cannot be the value, "[redacted]" was written when the field was still marked sensitive.
        if (REDACTED.equals(value) && (property.sensitive() || !property.codec().takesAnyText())) {
            return InstanceFactory.Stored.REDACTED;
        }
        return property.codec().read(value);
    }

    @Override
    public void compare(Object sent, Object copy, WriteMode mode) {
        for (Property property : properties) {
            try {
                if (mode == WriteMode.WITH_SECRETS || !property.sensitive()) {
                    property.compare(sent, copy, mode);
                }
            } catch (ConversionException failure) {
                throw property.locate(failure);
            }
        }
        if (mode == WriteMode.WITH_SECRETS) {
            unstored.compare(sent, copy, () -> read(write(sent, mode, DEEPEST)));
        }
    }

    @Override
    public List<Codec> parts() {
        return properties.stream().map(Property::codec).toList();
    }
}
