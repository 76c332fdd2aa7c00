package dev.junkfood.ceb.internal.document;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** A read-only map as a layout and one array. A send copies its record and its row several times, and this makes that cheap. */
final class FieldMap extends AbstractMap<String, Object> {
    private static final Object NULL = new Object();

    final Layout layout;

    /** Null for a field that is left out. {@link #shown} gives the others' values. */
    final @Nullable Object[] slots;

    FieldMap(Layout layout, @Nullable Object[] slots) {
        this.layout = layout;
        this.slots = slots;
    }

    static Object stored(@Nullable Object value) {
        return value == null ? NULL : value;
    }

    static @Nullable Object shown(@Nullable Object stored) {
        return stored == NULL ? null : stored;
    }

    @Override
    public @Nullable Object get(@Nullable Object name) {
        return shown(find(name));
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
        return find(name) != null;
    }

    private @Nullable Object find(@Nullable Object name) {
        int slot = name instanceof String text ? layout.slot(text) : -1;
        return slot < 0 ? null : slots[slot];
    }

    @Override
    public int size() {
        int size = 0;
        for (Object value : slots) {
            size += value == null ? 0 : 1;
        }
        return size;
    }

    @Override
    public void forEach(BiConsumer<? super String, ? super Object> action) {
        for (int slot = 0; slot < slots.length; slot++) {
            if (slots[slot] != null) {
                action.accept(layout.names[slot], shown(slots[slot]));
            }
        }
    }

    @Override
    public Set<Map.Entry<String, Object>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Map.Entry<String, Object>> iterator() {
                List<Map.Entry<String, Object>> all = new ArrayList<>(slots.length);
                FieldMap.this.forEach((name, value) -> all.add(new SimpleImmutableEntry<>(name, value)));
                return Collections.unmodifiableList(all).iterator();
            }

            @Override
            public int size() {
                return FieldMap.this.size();
            }
        };
    }
}
