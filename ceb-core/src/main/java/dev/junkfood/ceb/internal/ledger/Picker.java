package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Chooses the rows for the next page, and their order. */
final class Picker {
    private static final long PAGE_BYTES = 4 << 20;

    private final Store store;
    private final Screening screening;
    private final Records records;
    private final Backlog backlog;

    Picker(Store store, Screening screening, Backlog backlog) {
        this.store = store;
        this.screening = screening;
        this.records = new Records(store);
        this.backlog = backlog;
    }

    /** Returns the next page's rows, and adds to {@code gone} the scanned rows that will be in no page of this node's. */
    List<PendingRow> pick(List<PendingRow> scan, Chain chain, List<PendingRow> gone) {
        List<PendingRow> settled = onePage(settled(scan));
        backlog.addSeen(scan);
        List<PendingRow> rows = inVersionOrder(whole(settled, gone));
        // Only a commit made since the last page by another node is sure not to be in one.
        List<PendingRow> doubtful =
                rows.stream().filter(row -> !isFresh(row, chain.foreignPages())).toList();
        // A row of a later page stays: its copy may not be durable yet, and this node's append will lose anyway.
        for (PendingRow returned : records.deleteReturned(doubtful, chain.tip().page())) {
            rows.removeIf(row -> row.id().equals(returned.id()));
            gone.add(returned);
        }
        return onePage(rows);
    }

    /**
     * A scan is not a snapshot: it may show a later commit and miss an earlier one. It cannot miss what came before a
     * row that was known when it began, so take those rows, and on a tie only the same writer's.
     */
    private List<PendingRow> settled(List<PendingRow> scan) {
        List<PendingRow> settled = new ArrayList<>();
        PendingRow horizon = null;
        Set<String> writersAtHorizon = new HashSet<>();
        for (int i = scan.size() - 1; i >= 0; i--) {
            PendingRow row = scan.get(i);
            if (horizon == null && backlog.get(row) != null) {
                horizon = row;
            }
            if (horizon != null && sameStamp(row, horizon) && backlog.get(row) != null) {
                writersAtHorizon.add(writer(row));
            }
            if (horizon != null && (!sameStamp(row, horizon) || writersAtHorizon.contains(writer(row)))) {
                settled.add(row);
            }
        }
        Collections.reverse(settled);
        return settled;
    }

    /** Returns the rows with all their fields, less those that are gone or unsound. */
    private List<PendingRow> whole(List<PendingRow> scanned, List<PendingRow> gone) {
        List<String> foreign = scanned.stream()
                .filter(row -> own(row) == null)
                .map(PendingRow::id)
                .toList();
        Map<String, PendingRow> read = new HashMap<>();
        if (!foreign.isEmpty()) {
            // A commit is visible before it is durable, and a page must not list one that a crash undoes.
            store.flush();
            Chain.finishedAmong(store.pending().find(foreign)).forEach(row -> read.put(row.id(), row));
        }
        List<PendingRow> rows = new ArrayList<>(scanned.size());
        for (PendingRow row : scanned) {
            Backlog.Known own = own(row);
            PendingRow whole = own == null ? read.get(row.id()) : own.row;
            if (whole != null && Backlog.sameToken(whole, row) && (own != null || screening.admit(whole))) {
                rows.add(whole);
            } else {
                gone.add(row);
            }
        }
        return rows;
    }

    /** Whatever the stamps say, a row goes after the row that holds its subject's previous version. */
    private List<PendingRow> inVersionOrder(List<PendingRow> rows) {
        Map<String, PendingRow> unplaced = new HashMap<>();
        rows.forEach(row -> unplaced.put(row.id(), row));
        Set<String> asked = new HashSet<>(unplaced.keySet());
        List<PendingRow> added = rows;
        while (!added.isEmpty()) {
            List<String> ids = added.stream()
                    .map(Picker::after)
                    .filter(id -> id != null && asked.add(id))
                    .toList();
            added = ids.isEmpty()
                    ? List.of()
                    : Chain.finishedAmong(store.pending().find(ids)).stream()
                            .filter(screening::admit)
                            .toList();
            added.forEach(row -> unplaced.put(row.id(), row));
        }
        List<PendingRow> ordered = new ArrayList<>(unplaced.size());
        Deque<PendingRow> line = new ArrayDeque<>();
        for (PendingRow row : rows) {
            for (PendingRow next = unplaced.remove(row.id()); next != null; next = unplaced.remove(after(next))) {
                line.addFirst(next);
            }
            while (!line.isEmpty()) {
                ordered.add(line.removeFirst());
            }
        }
        return ordered;
    }

    /** A row's size counts its events, so this bounds the page's entries too. */
    private static List<PendingRow> onePage(List<PendingRow> rows) {
        long bytes = 0;
        for (int i = 0; i < rows.size(); i++) {
            bytes += Backlog.bytes(rows.get(i));
            if (bytes > PAGE_BYTES && i > 0) {
                return rows.subList(0, i);
            }
        }
        return rows;
    }

    private Backlog.@Nullable Known own(PendingRow row) {
        Backlog.Known known = backlog.get(row);
        return known != null && known.own ? known : null;
    }

    private boolean isFresh(PendingRow row, long foreignPages) {
        Backlog.Known own = own(row);
        return own != null && own.foreignPagesAtCommit == foreignPages;
    }

    private static @Nullable String after(PendingRow row) {
        return row.fields().get("after") instanceof String id ? id : null;
    }

    private static boolean sameStamp(PendingRow one, PendingRow other) {
        return Objects.equals(one.fields().get("stamp"), other.fields().get("stamp"))
                && Objects.equals(one.fields().get("stamped_at"), other.fields().get("stamped_at"));
    }

    private static String writer(PendingRow row) {
        String token = String.valueOf(row.fields().get("token"));
        return token.substring(0, token.indexOf('-') + 1);
    }
}
