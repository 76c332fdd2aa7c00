package dev.junkfood.ceb.internal.audit;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Head;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.internal.ledger.Page;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.RecordKind;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads a store's log up to a given end, a few hundred records at a time. */
public final class LogWalk {
    private static final int PAGES_AT_ONCE = 25;
    private static final int RECORDS_AT_ONCE = 500;
    private static final List<RecordKind> KINDS = List.of(RecordKind.COMMAND, RecordKind.EVENT);

    private final Ledger ledger;
    private final long lastPage;
    private final LogReader reader;
    private final UnlistedRecords unlisted;

    /** The parts of erasures that records have named, and that the walk has not reached. */
    private final Set<String> awaitedParts = new HashSet<>();

    private Head reached = Head.EMPTY;

    private LogWalk(Ledger ledger, long lastPage, LogReader reader) {
        this.ledger = ledger;
        this.lastPage = lastPage;
        this.reader = reader;
        this.unlisted = new UnlistedRecords(ledger, lastPage);
    }

    /** Returns the head at which it stopped. That is past the given end if an erasure changed a record before it was read. */
    public static Head walk(Ledger ledger, LedgerEnd end, LogReader reader) {
        LogWalk walk = new LogWalk(ledger, end.page(), reader);
        walk.pages(1, end.page());
        long last = end.page();
        for (long needed = walk.pageOfAwaitedParts(); needed > last; needed = walk.pageOfAwaitedParts()) {
            walk.pages(last + 1, needed);
            last = needed;
        }
        walk.unlisted.report(reader);
        return walk.reached.page() > end.page() ? walk.reached : end.head();
    }

    private long pageOfAwaitedParts() {
        long page = 0;
        for (String id : awaitedParts) {
            for (Map<String, Object> part : ledger.find(RecordKind.COMMAND, List.of(id))) {
                page = Math.max(page, Documents.number(part, "page"));
            }
        }
        awaitedParts.clear();
        return page;
    }

    private void pages(long first, long last) {
        List<Map<String, Object>> group = new ArrayList<>();
        int records = 0;
        for (long next = first; next > 0 && next <= last; ) {
            List<Map<String, Object>> pages = ledger.pagesFrom(next, PAGES_AT_ONCE);
            next = pages.isEmpty() ? last + 1 : Math.max(next, Page.number(pages.get(pages.size() - 1))) + 1;
            for (Map<String, Object> page : pages) {
                if (page.get("_id") instanceof Long number && number <= last) {
                    group.add(page);
                    records += Page.of(page).map(Page::size).orElse(1);
                }
                if (records >= RECORDS_AT_ONCE) {
                    read(group);
                    group.clear();
                    records = 0;
                }
            }
        }
        read(group);
    }

    /** The records of one page are bounded by bytes, so a group that proves too large is read a page at a time. */
    private void read(List<Map<String, Object>> pages) {
        Map<RecordKind, Map<Object, Map<String, Object>>> found = new EnumMap<>(RecordKind.class);
        for (RecordKind kind : KINDS) {
            List<String> ids =
                    pages.stream().flatMap(page -> ids(page, kind).stream()).toList();
            long mostBytes = pages.size() == 1 ? Long.MAX_VALUE : ReadLimit.BYTES;
            List<Map<String, Object>> records = ids.isEmpty() ? List.of() : ledger.find(kind, ids, mostBytes);
            if (records.size() < ids.size() && ReadLimit.isReached(records, record -> record, mostBytes)) {
                pages.forEach(page -> read(List.of(page)));
                return;
            }
            Map<Object, Map<String, Object>> byId = new HashMap<>();
            records.forEach(record -> byId.put(record.get("_id"), record));
            found.put(kind, byId);
        }
        for (Map<String, Object> page : pages) {
            reader.page(page);
            reached = new Head(Page.number(page), String.valueOf(page.get("hash")));
            found.forEach((kind, byId) -> {
                for (String id : ids(page, kind)) {
                    Map<String, Object> record = byId.get(id);
                    if (record != null) {
                        if (Page.number(page) <= lastPage) {
                            unlisted.listed(kind, record, Page.number(page));
                        }
                        awaitedParts.addAll(PersonalValues.erasedBy(record).keySet());
                        if (kind == RecordKind.COMMAND) {
                            awaitedParts.remove(id);
                        }
                        reader.record(kind, record);
                    }
                }
            });
        }
    }

    static Set<String> ids(Map<String, Object> page, RecordKind kind) {
        return Page.of(page).map(valid -> valid.listed(kind).keySet()).orElse(Set.of());
    }
}
