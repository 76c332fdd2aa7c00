package dev.junkfood.ceb.store;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Records by their {@code _id}, never removed. Its table holds only numbers, since a map's node for each record and
 * references scattered through a large old table are both dear to the garbage collector.
 */
final class RecordsById {
    private final List<Map<String, Object>> records = new ArrayList<>();

    /** Each is 0, or an id's hash code above its record's place plus one. At most half are in use. */
    private long[] table = new long[16];

    /** Returns false if its id is taken. */
    boolean add(Map<String, Object> record) {
        Object id = requireNonNull(record.get("_id"));
        int slot = slotOf(id);
        if (table[slot] != 0) {
            return false;
        }
        records.add(record);
        table[slot] = (long) id.hashCode() << 32 | records.size();
        if (2 * records.size() > table.length) {
            grow();
        }
        return true;
    }

    @Nullable
    Map<String, Object> get(Object id) {
        long entry = table[slotOf(id)];
        return entry == 0 ? null : recordOf(entry);
    }

    /** Returns the id's slot, or the free one where it would go. */
    private int slotOf(Object id) {
        int hash = id.hashCode();
        int slot = firstSlot(hash);
        while (table[slot] != 0
                && !(table[slot] >> 32 == hash
                        && id.equals(recordOf(table[slot]).get("_id")))) {
            slot = (slot + 1) & (table.length - 1);
        }
        return slot;
    }

    /** Multiplying scatters the hash codes of ids that differ only in their last letter. */
    private int firstSlot(int hash) {
        return (hash * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(table.length) + 1);
    }

    private Map<String, Object> recordOf(long entry) {
        return records.get((int) entry - 1);
    }

    private void grow() {
        long[] old = table;
        table = new long[2 * old.length];
        for (long entry : old) {
            if (entry != 0) {
                int slot = firstSlot((int) (entry >> 32));
                while (table[slot] != 0) {
                    slot = (slot + 1) & (table.length - 1);
                }
                table[slot] = entry;
            }
        }
    }
}
