package dev.junkfood.settings;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Finds a full key's value among the files and overrides. Every getter asks here, so a list and its items agree. */
record Lookup(KeyTable table, Overrides overrides) {
    private static final Pattern INDEX = Pattern.compile("0|[1-9]\\d{0,8}");

    /** Later ones win. */
    private enum Layer {
        NONE,
        FILE,
        VARIABLE,
        PROPERTY
    }

    /** {@code split} says that the key lies within a list that was given as one text. */
    private record Found(@Nullable Value value, Layer layer, boolean split) {}

    /** Returns null for a key that is not set. A list may also be given by its items' keys alone. */
    @Nullable
    Value find(String key) {
        Value value = resolve(key).value();
        if (value != null && !(value instanceof Value.Nothing)) {
            return value;
        }
        Value first = item(key, 0);
        return first == null ? null : new Value.Items(first.place(), List.of());
    }

    /** Counts a list's items, with those that were added at the next free indexes. */
    int size(String key, Value list) {
        int size = list instanceof Value.Items items ? items.items().size() : 0;
        while (item(key, size) != null) {
            size++;
        }
        return size;
    }

    /** The names directly under a prefix that the files have, and that are still set after the overrides. */
    Set<String> names(String prefix) {
        Set<String> names = new LinkedHashSet<>(table.names(prefix));
        names.removeIf(name -> find(prefix + name) == null);
        return Collections.unmodifiableSet(names);
    }

    /** Tells whether the key holds one value or a list, and so cannot be a section. */
    boolean isValueOrList(String key) {
        Found found = resolve(key);
        // A variable such as SERVER may belong to other software, and must not hide the section "server".
        Value value = found.split() ? found.value() : table.get(key);
        return value instanceof Value.Text || value instanceof Value.Items;
    }

    private @Nullable Value item(String list, int index) {
        String key = list + "." + index;
        Found found = resolve(key);
        if (found.value() != null && !(found.value() instanceof Value.Nothing)) {
            return found.value();
        }
        return found.split() ? null : overrides.sectionAt(key);
    }

    private Found resolve(String key) {
        Found own = at(key);
        int dot = key.lastIndexOf('.');
        if (dot < 0) {
            return own;
        }
        String parentKey = key.substring(0, dot);
        String name = key.substring(dot + 1);
        Found parent = resolve(parentKey);
        if (parent.layer().compareTo(own.layer()) <= 0) {
            return own;
        }
        if (parent.value() instanceof Value.Text text
                && INDEX.matcher(name).matches()
                && (parent.split() || !(table.get(parentKey) instanceof Value.Section))) {
            List<Value.Text> items = split(text);
            int index = Integer.parseInt(name);
            return new Found(index < items.size() ? items.get(index) : null, parent.layer(), true);
        }
        return parent.split() ? new Found(null, parent.layer(), true) : own;
    }

    private Found at(String key) {
        Value value = overrides.property(key);
        if (value != null) {
            return new Found(value, Layer.PROPERTY, false);
        }
        value = overrides.variable(key);
        if (value != null) {
            return new Found(value, Layer.VARIABLE, false);
        }
        value = table.get(key);
        return new Found(value, value == null ? Layer.NONE : Layer.FILE, false);
    }

    private static List<Value.Text> split(Value.Text list) {
        return Arrays.stream(list.text().split(",", -1))
                .map(String::strip)
                .filter(item -> !item.isEmpty())
                .map(item -> new Value.Text(list.place(), item))
                .toList();
    }
}
