package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.Head;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.RecordKind;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A well-formed page of the ledger. docs/storage.md gives the format. */
public record Page(LedgerEnd end, String previous, List<String> commands, List<String> events) {
    static final long FIRST_FORMAT = 1;

    /** A ledger is raised to this format when a node first needs it, and never goes back. */
    static final long NEWEST_FORMAT = 2;

    /** Events come first, so that whoever finds a command finds all its events. */
    public static final List<RecordKind> COPY_ORDER = List.of(RecordKind.EVENT, RecordKind.COMMAND);

    private static final int DIGEST_LENGTH = 64;

    /** Returns nothing if the document is not a page of a known format. */
    public static Optional<Page> of(Map<String, Object> page) {
        List<String> commands = entries(page.get("commands"));
        List<String> events = entries(page.get("events"));
        if (page.get("format") instanceof Long format
                && format >= FIRST_FORMAT
                && format <= NEWEST_FORMAT
                && page.get("_id") instanceof Long number
                && page.get("hash") instanceof String hash
                && page.get("previous") instanceof String previous
                && page.get("last_sequence") instanceof Long lastSequence
                && page.get("last_position") instanceof Long lastPosition
                && commands != null
                && events != null) {
            LedgerEnd end = new LedgerEnd(new Head(number, hash), lastSequence, lastPosition);
            return Optional.of(new Page(end, previous, commands, events));
        }
        return Optional.empty();
    }

    /** Returns a page's number, even if the page is damaged. */
    public static long number(Map<String, Object> page) {
        return page.get("_id") instanceof Number number ? number.longValue() : 0;
    }

    public static void refuseNewerFormat(Map<String, Object> page) {
        if (page.get("format") instanceof Long format && format > NEWEST_FORMAT) {
            throw new IllegalStateException("Page " + number(page) + " of the ledger has format " + format
                    + ", and this version of the library reads formats up to " + NEWEST_FORMAT
                    + ". Upgrade the library.");
        }
    }

    public static String placeField(RecordKind kind) {
        return kind == RecordKind.COMMAND ? "sequence" : "position";
    }

    /** Returns the record as it is stored once it has a place. */
    static Map<String, Object> placed(RecordKind kind, MessageRecord record, long page, long place) {
        return Fields.copyOf(record.fields())
                .put(placeField(kind), place)
                .put("page", page)
                .build();
    }

    static List<String> entriesFor(List<Map<String, Object>> records) {
        return records.stream()
                .map(record -> PersonalValues.digest(record) + " " + record.get("_id"))
                .toList();
    }

    /** Returns what it lists of a kind, by id and in order. */
    public Map<String, Listed> listed(RecordKind kind) {
        List<String> entries = kind == RecordKind.COMMAND ? commands : events;
        Map<String, Listed> listed = new LinkedHashMap<>();
        long place = end.last(kind) - entries.size();
        for (String entry : entries) {
            listed.put(entry.substring(DIGEST_LENGTH + 1), new Listed(++place, entry.substring(0, DIGEST_LENGTH)));
        }
        return listed;
    }

    public int size() {
        return commands.size() + events.size();
    }

    private static @Nullable List<String> entries(@Nullable Object value) {

        if (!(value instanceof List<?> items)) {
            return null;
        }
        List<String> entries = new ArrayList<>(items.size());
        for (Object item : items) {
            if (!(item instanceof String entry) || entry.length() <= DIGEST_LENGTH + 1) {
                return null;
            }
            entries.add(entry);
        }
        return entries;
    }

    /** What a page says of one record: its sequence or position, and its digest. */
    public record Listed(long place, String digest) {}
}
