package dev.junkfood.ceb.internal.binding.codec;

import dev.junkfood.ceb.internal.binding.input.ConversionException;
import dev.junkfood.ceb.internal.binding.input.Names;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds a class's fields by any of their names: the stored one, another spelling of it, or an alias. */
final class PropertyNames {
    private final List<Property> properties;
    private final Map<String, Integer> byKey = new HashMap<>();
    private final Set<String> stored = new HashSet<>();

    /** @throws IllegalArgumentException if two fields share a name */
    PropertyNames(Class<?> type, List<Property> properties) {
        this.properties = List.copyOf(properties);
        for (int i = 0; i < properties.size(); i++) {
            stored.add(properties.get(i).name());
            add(type, properties.get(i).name(), i);
            for (String alias : properties.get(i).input().aliases()) {
                add(type, alias, i);
            }
        }
    }

    private void add(Class<?> type, String name, int index) {
        Integer other = byKey.put(Names.key(name), index);
        if (other != null && other != index) {
            throw UnusableClass.error(
                    type,
                    properties.get(index).javaName(),
                    "has the same name in parameters as \""
                            + properties.get(other).javaName()
                            + "\". Rename one of them, or change the name that an annotation gives it.");
        }
    }

    @Nullable
    Integer indexOf(String key) {
        return byKey.get(key);
    }

    /**
     * Returns data with each value under its stored name. An upcaster may have used the Java name, and an old record
     * may have an alias.
     *
     * @throws ConversionException if two spellings of one name have different values
     */
    Map<?, ?> underStoredNames(Map<?, ?> data) {
        if (stored.containsAll(data.keySet())) {
            return data;
        }
        Map<Object, @Nullable Object> renamed = new HashMap<>(data);
        for (Map.Entry<?, ?> entry : data.entrySet()) {
            String spelling = String.valueOf(entry.getKey());
            Integer index = stored.contains(spelling) ? null : byKey.get(Names.key(spelling));
            if (index == null) {
                continue;
            }
            Property property = properties.get(index);
            if (!renamed.containsKey(property.name())) {
                renamed.put(property.name(), entry.getValue());
            } else if (Names.key(spelling).equals(Names.key(property.name()))
                    && !Objects.equals(renamed.get(property.name()), entry.getValue())) {
                throw property.locate(
                        new ConversionException("is also there as \"" + spelling + "\", with another value"));
            }
        }
        return renamed;
    }
}
