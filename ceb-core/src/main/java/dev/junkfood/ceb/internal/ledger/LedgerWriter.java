package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Head;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The end of the ledger: reads the last page, finishes it, and adds the next. One thread at a time may use it. */
final class LedgerWriter {
    private static final Logger LOG = LoggerFactory.getLogger(LedgerWriter.class);

    private final Store store;
    private final Signer signer;
    private final RowValidator validator;
    private final KeyCheck keys;
    private final RowEffects effects;

    private volatile LedgerEnd end = LedgerEnd.EMPTY;
    private volatile long format = Page.FIRST_FORMAT;
    private final AtomicLong foreignPages = new AtomicLong();

    LedgerWriter(Store store, Signer signer, RowValidator validator, KeyCheck keys, RowEffects effects) {
        this.effects = effects;
        this.keys = keys;
        this.store = store;

        this.signer = signer;
        this.validator = validator;
    }

    /** Returns the end of the last page that is known to be finished. Any thread may ask. */
    LedgerEnd end() {
        return end;
    }

    /** Counts the pages that this node has met but did not write. Any thread may ask. */
    long foreignPages() {
        return foreignPages.get();
    }

    void finishLastPage() {
        Optional<Map<String, Object>> last = store.ledger().lastPageAbove(end.page());
        // Precaution: confirm another node's page.
        while (last.isPresent() && !isDurable(last.get())) {
            last = store.ledger().lastPageAbove(end.page());
        }
        last.ifPresent(this::finishForeign);
    }

    /** Returns false if another node wrote the next page first. */
    boolean append(List<PendingRow> rows) {
        return append(rows, format);
    }

    /** Any thread may ask. */
    boolean hasNewestFormat() {
        return format == Page.NEWEST_FORMAT;
    }

    /** Writes an empty page of the newest format, unless another node writes a page first. */
    void raiseFormat() {
        finishLastPage();
        if (!hasNewestFormat() && append(List.of(), Page.NEWEST_FORMAT)) {
            format = Page.NEWEST_FORMAT;
        }
    }

    private boolean append(List<PendingRow> rows, long pageFormat) {
        PageContents contents = PageContents.after(end, rows);
        Map<String, Object> page = contents.page(end, pageFormat, signer);
        if (!store.ledger().append(page)) {
            return false;
        }
        finish(contents);
        end = Page.of(page).orElseThrow().end();
        return true;
    }

    /** A server shows a page before it is journaled or replicated, and a crash then would lose it. */
    private boolean isDurable(Map<String, Object> page) {
        store.flush();
        return store.ledger().pagesFrom(Page.number(page), 1).stream()
                .anyMatch(again -> Objects.equals(again.get("hash"), page.get("hash")));
    }

    private void finishForeign(Map<String, Object> document) {
        Page.refuseNewerFormat(document);
        keys.checkForeignPage(document);
        foreignPages.incrementAndGet();
        format = Math.max(format, Documents.number(document, "format"));
        boolean forged = signer.hash(document)
                .filter(hash -> !hash.equals(document.get("hash")))
                .isPresent();
        Page page = forged ? null : Page.of(document).orElse(null);
        if (page == null) {
            LOG.error("Page {} of the ledger is damaged. The ledger goes on after it; verify it.", document.get("_id"));
            end = endFromRecords(store.ledger(), document);
            return;
        }
        // Precaution: finish the last page. Otherwise its rows would be found and sequenced again.
        finish(PageContents.of(
                page,
                unfinishedRows(store, page).stream()
                        .filter(validator::validOrSetAside)
                        .toList()));
        end = page.end();
    }

    /** Returns the finished rows that have the ids which a page lists. */
    static List<PendingRow> unfinishedRows(Store store, Page page) {
        List<String> ids = new ArrayList<>();
        Page.COPY_ORDER.forEach(kind -> ids.addAll(page.listed(kind).keySet()));
        return finishedAmong(store.pending().find(ids));
    }

    static List<PendingRow> finishedAmong(List<PendingRow> rows) {
        return rows.stream()
                .filter(row ->
                        PendingRow.State.FINISHED.toString().equals(row.fields().get("state")))
                .toList();
    }

    /** Works out where the ledger ends when its last page cannot say. */
    static LedgerEnd endFromRecords(Ledger ledger, Map<String, Object> page) {
        Head head = new Head(Page.number(page), String.valueOf(page.get("hash")));
        return new LedgerEnd(head, highest(ledger, RecordKind.COMMAND), highest(ledger, RecordKind.EVENT));
    }

    private static long highest(Ledger ledger, RecordKind kind) {
        String field = Page.placeField(kind);
        RecordQuery last = new RecordQuery(kind, Map.of(), new RecordQuery.Order(field, 0, Long.MAX_VALUE, true, 1));
        return ledger.query(last).stream()
                .mapToLong(record -> record.get(field) instanceof Number place ? place.longValue() : 0)
                .sum();
    }

    private void finish(PageContents contents) {
        for (RecordKind kind : Page.COPY_ORDER) {
            copy(kind, contents.records(kind), contents.rows());
        }
        if (!contents.rows().isEmpty()) {
            // Precaution: schedule and cancel before the row is deleted.
            effects.apply(contents.rows());
            store.pending().delete(contents.rows());
        }
    }

    /** A record that the store rejects stays in its row, which is set aside, and the others go on. */
    private void copy(RecordKind kind, List<Map<String, Object>> records, List<PendingRow> rows) {
        List<Map<String, Object>> left = new ArrayList<>(records);
        while (!left.isEmpty()) {
            try {
                store.ledger().copy(kind, left);
                return;
            } catch (DamagedRecordException rejected) {
                if (!left.removeIf(record -> rejected.id().equals(record.get("_id")))) {
                    throw rejected;
                }
                for (PendingRow row : List.copyOf(rows)) {
                    if (row.id().equals(rejected.id())
                            || row.events().stream()
                                    .anyMatch(event -> event.id().equals(rejected.id()))) {
                        validator.setAside(row, String.valueOf(rejected.getMessage()));
                        rows.remove(row);
                    }
                }
            }
        }
    }
}
