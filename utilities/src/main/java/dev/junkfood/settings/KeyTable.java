package dev.junkfood.settings;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Every value under its full dotted key, so that {@code mail.host: x} and a nested {@code host} are one setting. A
 * list's items are keyed by index. Filled while loading and only read afterwards.
 */
final class KeyTable {
    static final int MAX_DEPTH = 64;
    static final String TOO_DEEP = "the settings are nested more than " + MAX_DEPTH + " deep. Flatten them.";
    private static final int MAX_KEY_LENGTH = 512;

    /** {@code nameStart} is where the name as typed starts in the full key; the name may hold dots itself. */
    private record Entry(int nameStart, Value value) {}

    private final Map<String, Entry> entries = new LinkedHashMap<>();

    /** Sections merge; any other value replaces what was there. */
    void overlay(Map<String, Value> file) {
        Map<String, Entry> layer = new LinkedHashMap<>();
        file.forEach((name, value) -> flatten("", name, value, 0, layer));
        layer.entrySet()
                .removeIf(entry -> entry.getValue().value() instanceof Value.Nothing nothing
                        && nothing.blank()
                        && get(entry.getKey()) instanceof Value.Section);
        layer.forEach((key, entry) -> {
            if (!(entry.value() instanceof Value.Section && get(key) instanceof Value.Section)) {
                removeChildren(key);
            }
        });
        entries.putAll(layer);
    }

    @Nullable
    Value get(String key) {
        Entry entry = entries.get(key);
        return entry == null ? null : entry.value();
    }

    /** The names directly under a prefix, which is empty or ends in a dot. */
    Set<String> names(String prefix) {
        Set<String> names = new LinkedHashSet<>();
        entries.forEach((key, entry) -> {
            if (key.startsWith(prefix) && entry.nameStart() <= prefix.length()) {
                names.add(key.substring(prefix.length()));
            }
        });
        return names;
    }

    private void removeChildren(String key) {
        Value old = get(key);
        if (old instanceof Value.Section || old instanceof Value.Items) {
            String prefix = key + ".";
            entries.keySet().removeIf(other -> other.startsWith(prefix));
        }
    }

    private static void flatten(String prefix, String name, Value value, int depth, Map<String, Entry> layer) {
        String key = prefix + name;
        if (depth > MAX_DEPTH) {
            throw new SettingsException(value.place() + ": " + TOO_DEEP);
        }
        if (key.length() > MAX_KEY_LENGTH) {
            throw new SettingsException(
                    value.place() + ": the full key is longer than " + MAX_KEY_LENGTH + " characters. Shorten it.");
        }
        Entry twin = layer.put(key, new Entry(prefix.length(), value));
        if (twin != null && !(twin.value() instanceof Value.Section && value instanceof Value.Section)) {
            throw new SettingsException(value.place() + ": \"" + key + "\" is set twice. Remove one.");
        }
        if (value instanceof Value.Section section) {
            section.entries().forEach((child, held) -> flatten(key + ".", child, held, depth + 1, layer));
        } else if (value instanceof Value.Items list) {
            for (int i = 0; i < list.items().size(); i++) {
                flatten(key + ".", Integer.toString(i), list.items().get(i), depth + 1, layer);
            }
        }
    }
}
