package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.ledger.Backlog.Known;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** Chooses the rows for the next page, and their order. */
final class RowSelector {
    private static final long PAGE_BYTES = 4 << 20;

    private final Store store;
    private final RowValidator validator;
    private final RecordFinder records;
    private final Backlog backlog;

    RowSelector(Store store, RowValidator validator, Backlog backlog) {
        this.store = store;
        this.validator = validator;
        this.records = new RecordFinder(store);
        this.backlog = backlog;
    }

    /** Returns the next page's rows, and adds to {@code gone} the scanned rows that will be in no page of this node's. */
    List<PendingRow> select(List<Known> scan, LedgerWriter ledger, List<PendingRow> gone) {
        // Precaution: take only settled rows.
        List<Known> settled = settled(scan);
        List<Known> candidates = onePage(settled, known -> known.scanned);
        // Precaution: keep version order.
        List<PendingRow> rows = inVersionOrder(whole(candidates, gone), candidates);
        // Only a commit made since the last page by another node is sure not to be in one.
        List<PendingRow> doubtful = rows.stream()
                .filter(row -> !isFresh(row, ledger.foreignPages()))
                .toList();
        // A row of a later page stays: its copy may not be durable yet, and this node's append will lose anyway.
        for (PendingRow returned : records.deleteReturned(doubtful, ledger.end().page())) {
            rows.removeIf(row -> row.id().equals(returned.id()));
            gone.add(returned);
        }
        return onePage(rows, row -> row);
    }

    /**
     * A scan is not a snapshot: it may show a later commit and miss an earlier one. It cannot miss what came before a
     * row that was known when it began, so take the rows up to the last known one. A tie goes whole or not at all.
     */
    private List<Known> settled(List<Known> scan) {
        int end = scan.size();
        while (end > 0 && !backlog.wasKnown(scan.get(end - 1))) {
            end--;
        }
        if (end == 0) {
            return List.of();
        }
        Known horizon = scan.get(end - 1);
        boolean tieIsKnown = end == scan.size() || !sameStamp(scan.get(end), horizon);
        int tieStart = end;
        while (tieStart > 0 && sameStamp(scan.get(tieStart - 1), horizon)) {
            tieIsKnown &= backlog.wasKnown(scan.get(--tieStart));
        }
        return scan.subList(0, tieIsKnown ? end : tieStart);
    }

    /** Returns the rows with all their fields, less those that are gone or invalid. */
    private List<PendingRow> whole(List<Known> scanned, List<PendingRow> gone) {
        List<String> foreign = scanned.stream()
                .filter(known -> !known.own)
                .map(known -> known.row.id())
                .toList();
        Map<String, PendingRow> read = new HashMap<>();
        if (!foreign.isEmpty()) {
            // A commit is visible before it is durable, and a page must not list one that a crash undoes.
            store.flush();
            LedgerWriter.finishedAmong(store.pending().find(foreign)).forEach(row -> read.put(row.id(), row));
        }
        List<PendingRow> rows = new ArrayList<>(scanned.size());
        for (Known known : scanned) {
            PendingRow whole = known.own ? known.row : read.get(known.row.id());
            if (whole != null
                    && (known.own || (Backlog.sameToken(whole, known.row) && validator.validOrSetAside(whole)))) {
                rows.add(whole);
            } else {
                gone.add(known.row);
            }
        }
        return rows;
    }

    /** Returns for each row the one that its writer committed just before it with the same stamp. */
    private static Map<String, String> earlierOnTies(List<Known> scanned) {
        Map<String, String> earlier = new HashMap<>();
        Map<String, String> lastByWriter = new HashMap<>();
        for (int i = 1; i < scanned.size(); i++) {
            PendingRow before = scanned.get(i - 1).scanned;
            PendingRow row = scanned.get(i).scanned;
            if (sameStamp(scanned.get(i - 1), scanned.get(i))) {
                lastByWriter.put(writer(before), before.id());
                earlier.put(row.id(), lastByWriter.get(writer(row)));
            } else if (!lastByWriter.isEmpty()) {
                lastByWriter.clear();
            }
        }
        return earlier;
    }

    /**
     * Whatever the stamps say, a row goes after the row that holds its subject's previous version. A row that is moved
     * forward for that takes along what its writer committed before it.
     */
    private List<PendingRow> inVersionOrder(List<PendingRow> rows, List<Known> scanned) {
        if (rows.stream().allMatch(row -> after(row).isEmpty())) {
            return rows;
        }
        Map<String, PendingRow> unplaced = withEarlierVersions(rows);
        Map<String, String> earlier = earlierOnTies(scanned);
        List<PendingRow> ordered = new ArrayList<>(unplaced.size());
        Deque<PendingRow> stack = new ArrayDeque<>();
        for (PendingRow row : rows) {
            Optional.ofNullable(unplaced.remove(row.id())).ifPresent(stack::push);
            while (!stack.isEmpty()) {
                PendingRow last = stack.element();
                after(last).stream()
                        .filter(unplaced::containsKey)
                        .findFirst()
                        .map(unplaced::remove)
                        .or(() -> Optional.ofNullable(unplaced.remove(earlier.get(last.id()))))
                        .ifPresentOrElse(stack::push, () -> ordered.add(stack.pop()));
            }
        }
        return ordered;
    }

    /** Returns the rows by id, with any unsequenced rows that hold earlier versions of their subjects. */
    private Map<String, PendingRow> withEarlierVersions(List<PendingRow> rows) {
        Map<String, PendingRow> byId = new HashMap<>();
        Set<String> asked = new HashSet<>();
        rows.forEach(row -> asked.add(row.id()));
        for (List<PendingRow> added = rows; !added.isEmpty(); ) {
            added.forEach(row -> byId.put(row.id(), row));
            List<String> ids = added.stream()
                    .flatMap(row -> after(row).stream())
                    .filter(asked::add)
                    .toList();
            added = ids.isEmpty()
                    ? List.of()
                    : LedgerWriter.finishedAmong(store.pending().find(ids)).stream()
                            .filter(validator::validOrSetAside)
                            .toList();
        }
        return byId;
    }

    /** A row's size counts its events, so this bounds the page's entries too. */
    private static <T> List<T> onePage(List<T> rows, Function<T, PendingRow> row) {
        long bytes = 0;
        for (int i = 0; i < rows.size(); i++) {
            bytes += Backlog.bytes(row.apply(rows.get(i)));
            if (bytes > PAGE_BYTES && i > 0) {
                return rows.subList(0, i);
            }
        }
        return rows;
    }

    private boolean isFresh(PendingRow row, long foreignPages) {
        Known known = backlog.get(row);
        return known != null && known.own && known.foreignPagesAtCommit == foreignPages;
    }

    private static List<String> after(PendingRow row) {
        return row.fields().get("after") instanceof String id ? List.of(id) : Documents.texts(row.fields(), "after");
    }

    private static boolean sameStamp(Known one, Known other) {
        Map<String, Object> first = one.scanned.fields();
        Map<String, Object> second = other.scanned.fields();
        return Objects.equals(first.get("stamp"), second.get("stamp"))
                && Objects.equals(first.get("stamped_at"), second.get("stamped_at"));
    }

    private static String writer(PendingRow row) {
        String token = String.valueOf(row.fields().get("token"));
        return token.substring(0, token.indexOf('-') + 1);
    }
}
