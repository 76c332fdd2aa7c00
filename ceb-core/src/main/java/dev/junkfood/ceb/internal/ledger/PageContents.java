package dev.junkfood.ceb.internal.ledger;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A page's records, and the pending rows that they come from. */
final class PageContents {
    private final List<PendingRow> rows = new ArrayList<>();
    private final List<Map<String, Object>> commands = new ArrayList<>();
    private final List<Map<String, Object>> events = new ArrayList<>();

    private final long number;

    private PageContents(long number) {
        this.number = number;
    }

    /** Gives the rows the places that follow the end. */
    static PageContents after(LedgerEnd end, List<PendingRow> rows) {
        PageContents contents = new PageContents(end.page() + 1);
        Places places = (kind, id) -> end.last(kind) + contents.records(kind).size() + 1;
        rows.forEach(row -> contents.add(row, places));
        return contents;
    }

    /** Gives the rows that a page lists the places that it lists, and ignores the others. */
    static PageContents of(Page page, List<PendingRow> rows) {
        Map<RecordKind, Map<String, Page.Listed>> listed = Map.of(
                RecordKind.COMMAND, page.listed(RecordKind.COMMAND), RecordKind.EVENT, page.listed(RecordKind.EVENT));
        Places places = (kind, id) -> {
            Page.Listed entry = requireNonNull(listed.get(kind)).get(id);
            return entry == null ? 0 : entry.place();
        };
        PageContents contents = new PageContents(page.end().page());
        for (PendingRow row : rows) {
            if (places.of(RecordFinder.kindOf(row), row.id()) > 0) {
                contents.add(row, places);
            }
        }
        return contents;
    }

    List<PendingRow> rows() {
        return rows;
    }

    List<Map<String, Object>> records(RecordKind kind) {
        return kind == RecordKind.COMMAND ? commands : events;
    }

    /** Returns the page that lists these records and follows the end. */
    Map<String, Object> page(LedgerEnd end, long format, Signer signer) {
        return signer.seal(Fields.withId(number)
                .put("format", format)
                .put("previous", end.head().hash())
                .put("last_sequence", end.lastSequence() + commands.size())
                .put("last_position", end.lastPosition() + events.size())
                .put("commands", Page.entriesFor(commands))
                .put("events", Page.entriesFor(events)));
    }

    private void add(PendingRow row, Places places) {
        rows.add(row);
        row.command().ifPresent(command -> add(RecordKind.COMMAND, command, places));
        row.events().forEach(event -> add(RecordKind.EVENT, event, places));
    }

    private void add(RecordKind kind, MessageRecord record, Places places) {
        records(kind).add(Page.placed(kind, record, number, places.of(kind, record.id())));
    }

    private interface Places {
        long of(RecordKind kind, String id);
    }
}
