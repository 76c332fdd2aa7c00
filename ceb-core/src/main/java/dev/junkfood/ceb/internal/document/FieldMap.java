package dev.junkfood.ceb.internal.document;

import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A read-only map of a dozen fields in one array of names and values. A send copies its record and its row several times,
 * and this makes a copy one allocation.
 */
final class FieldMap extends AbstractMap<String, Object> {
    final Object[] slots;
    final int used;

    FieldMap(Object[] slots, int used) {
        this.slots = slots;
        this.used = used;
    }

    /** Returns the slot of a name, or -1. */
    static int find(Object[] slots, int used, Object name) {
        int hash = name.hashCode();
        for (int i = 0; i < used; i += 2) {
            String stored = (String) slots[i];
            if (stored.hashCode() == hash && stored.equals(name)) {
                return i;
            }
        }
        return -1;
    }

    @Override
    public @Nullable Object get(@Nullable Object name) {
        int slot = name == null ? -1 : find(slots, used, name);
        return slot < 0 ? null : slots[slot + 1];
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
        return name != null && find(slots, used, name) >= 0;
    }

    @Override
    public int size() {
        return used / 2;
    }

    @Override
    public void forEach(BiConsumer<? super String, ? super Object> action) {
        for (int i = 0; i < used; i += 2) {
            action.accept((String) slots[i], slots[i + 1]);
        }
    }

    @Override
    public Set<Map.Entry<String, Object>> entrySet() {
        return new AbstractSet<>() {
            @Override
            public Iterator<Map.Entry<String, Object>> iterator() {
                return IntStream.range(0, size())
                        .<Map.Entry<String, Object>>mapToObj(
                                i -> new SimpleImmutableEntry<>((String) slots[2 * i], slots[2 * i + 1]))
                        .iterator();
            }

            @Override
            public int size() {
                return used / 2;
            }
        };
    }
}
