package dev.junkfood.ceb.internal.document;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The names that a document may have, in order. Documents of one kind share a layout, so that finding, sorting and
 * encoding their names is done once. Immutable.
 */
public final class Layout {
    /** Commands and events. docs/storage.md says what the fields of this and the next mean. */
    static final Layout RECORD =
            spaced("_id _type schema_version created_at origin correlation_id causation_id command_id subject"
                    + " expected_version version run_at status data attempts error finished_at sequence position page");

    static final Layout ROW =
            spaced("_id subject command sealed due_at lock wake_at state token serial attempts_before bytes events"
                    + " version after signature stamp");

    static final Layout ERROR = spaced("code message");

    final String[] names;

    /** The slots by name, as the canonical form has them; null unless the layout is shared. */
    final int @Nullable [] sorted;

    /** Each name as JSON, with its colon; none unless the layout is shared. */
    final byte[][] json;

    /** Slots plus one, by their names' hash codes; none unless the layout is shared. */
    private final int[] table;

    /** Makes a layout for one document. */
    Layout(String... names) {
        this(names, null, new byte[0][], new int[0]);
    }

    private Layout(String[] names, int @Nullable [] sorted, byte[][] json, int[] table) {
        this.names = names;
        this.sorted = sorted;
        this.json = json;
        this.table = table;
    }

    /** Makes a layout for many documents, from names that all differ. */
    public static Layout shared(List<String> names) {
        int[] table = new int[Integer.highestOneBit(names.size() + 1) * 8];
        byte[][] json = new byte[names.size()][];
        for (int slot = 0; slot < names.size(); slot++) {
            int at = names.get(slot).hashCode();
            while (table[at & (table.length - 1)] != 0) {
                at++;
            }
            table[at & (table.length - 1)] = slot + 1;
            json[slot] = (JsonWriter.json(names.get(slot)) + ":").getBytes(UTF_8);
        }
        int[] sorted = IntStream.range(0, names.size())
                .boxed()
                .sorted(Comparator.comparing(names::get))
                .mapToInt(Integer::intValue)
                .toArray();
        // Interned, so that looking up a literal takes no comparison of letters.
        return new Layout(names.stream().map(String::intern).toArray(String[]::new), sorted, json, table);
    }

    private static Layout spaced(String names) {
        return shared(List.of(names.split(" ", -1)));
    }

    /** Returns a read-only document that has every name, with these values, null ones too. It takes over the array. */
    public Map<String, Object> document(@Nullable Object[] values) {
        for (int slot = 0; slot < values.length; slot++) {
            values[slot] = FieldMap.stored(values[slot]);
        }
        return new FieldMap(this, values);
    }

    /** Returns the slot of a name, or -1. */
    int slot(String name) {
        if (table.length == 0) {
            return Arrays.asList(names).indexOf(name);
        }
        for (int at = name.hashCode(); ; at++) {
            int slot = table[at & (table.length - 1)] - 1;
            if (slot < 0 || names[slot].equals(name)) {
                return slot;
            }
        }
    }

    /** Returns the size of a name in UTF-8. */
    long nameBytes(int slot) {
        return json.length == 0 ? Fields.utf8Length(names[slot]) : json[slot].length - "\"\":".length();
    }

    /** Returns a layout for one document, with one more name. */
    Layout with(String name) {
        String[] more = Arrays.copyOf(names, names.length + 1);
        more[names.length] = name;
        return new Layout(more);
    }
}
