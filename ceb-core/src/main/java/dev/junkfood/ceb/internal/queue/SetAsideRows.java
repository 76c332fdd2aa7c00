package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.internal.document.Digests;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.RowValidator;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.OperatorActions;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.queue.SetAsideRow;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** Lists, restores and discards the pending rows that are set aside. */
public final class SetAsideRows {
    private final Store store;
    private final RecordFinder records;
    private final RowValidator validator;
    private final RowFactory rows;
    private final Committer committer;
    private final OperatorActions actions;

    public SetAsideRows(
            Store store, RowValidator validator, RowFactory rows, Committer committer, OperatorActions actions) {
        this.store = store;
        this.records = new RecordFinder(store);
        this.validator = validator;
        this.rows = rows;
        this.committer = committer;
        this.actions = actions;
    }

    List<SetAsideRow> list(int skip, int limit) {
        return store.pending().list(PendingRow.State.SET_ASIDE, skip, limit, ReadLimit.LISTING_BYTES).stream()
                .map(this::describe)
                .toList();
    }

    boolean restore(String id, String origin, boolean unverified) {
        PendingRow aside = find(id).orElse(null);
        if (aside == null) {
            return actions.record("ceb.row_restore", Map.of("row_id", id), origin, null, () -> false);
        }
        PendingRow original = original(aside);
        if (!validator.isWellFormed(original) || original.state() == PendingRow.State.SET_ASIDE) {
            throw cannotRestore(id, "it is damaged. Discard it, and send its command again if that is still wanted.");
        }
        boolean verified = validator.isValid(original);
        if (!verified && !unverified) {
            throw cannotRestore(
                    id,
                    "its signature does not verify. Restore it on a node that has its key, restore it unverified if you know it to be honest, or discard it.");
        }
        if (original.subjects().stream().anyMatch(subject -> areVersionsTaken(original, subject))) {
            throw cannotRestore(
                    id,
                    "its subject has since been given the versions of its events. Discard it, and send its command again if that is still wanted.");
        }
        // Holding the subject keeps a sender from reading its history while the row is between two states.
        boolean locksItself = original.state() == PendingRow.State.FINISHED
                && !original.locks().isEmpty();
        PendingRow restored = rows.restored(
                locksItself
                        ? original
                        : new PendingRow(
                                Fields.copyOf(original.fields()).remove("lock").build()));
        String subject = locksItself || original.events().isEmpty()
                ? null
                : original.subject().orElse(null);
        return actions.recordOn(
                subject,
                "ceb.row_restore",
                new TreeMap<>(Map.of("row_id", id, "verified", verified)),
                origin,
                null,
                () -> committer.change(aside, restored));
    }

    boolean discard(String id, String origin) {
        Optional<PendingRow> aside = find(id);
        Map<String, Object> data = new TreeMap<>(Map.of("row_id", id));
        aside.ifPresent(row -> data.put("digest", Digests.of(row.fields())));
        return actions.record("ceb.row_discard", data, origin, null, () -> {
            // A damaged row may have no token to delete it by.
            aside.map(row -> new PendingRows.Change(
                            row,
                            new PendingRow(Fields.copyOf(row.fields())
                                    .put("token", rows.newToken())
                                    .build()),
                            false))
                    .filter(change -> store.pending().update(List.of(change)) == 1)
                    .ifPresent(change -> store.pending().delete(List.of(change.next())));
            return aside.isPresent() && records.row(id).isEmpty();
        });
    }

    private Optional<PendingRow> find(String id) {
        return records.row(id)
                .filter(row -> PendingRow.State.SET_ASIDE
                        .toString()
                        .equals(row.fields().get("state")));
    }

    /** Release 1.0.0 writes past a row that is set aside. */
    private boolean areVersionsTaken(PendingRow row, String subject) {
        LongSummaryStatistics own = row.events().stream()
                .filter(event -> event.subjects().contains(subject))
                .mapToLong(EventRecord::version)
                .summaryStatistics();
        if (own.getCount() == 0) {
            return false;
        }
        long above = own.getMin() - 1;
        List<EventRecord> others = new ArrayList<>();
        store.pending().finishedOn(subject, above).stream()
                .filter(validator::isValid)
                .forEach(other -> others.addAll(other.events()));
        others.addAll(records.eventsOn(subject, new RecordQuery.Order("version", above, own.getMax(), false, 1)));
        return others.stream().anyMatch(event -> event.version() > above && event.version() <= own.getMax());
    }

    private SetAsideRow describe(PendingRow aside) {
        Map<String, Object> note = Documents.document(aside.fields(), "set_aside");
        Map<String, Object> message = Documents.list(aside.fields(), "events").stream()
                .findFirst()
                .filter(event -> !aside.fields().containsKey("command"))
                .orElseGet(() -> Documents.document(aside.fields(), "command"));
        return new SetAsideRow(
                aside.id(),
                Documents.text(message, "_type"),
                aside.subject().orElse(null),
                Documents.text(note, "from"),
                Documents.text(note, "reason"),
                note.get("at") instanceof Instant at ? at : null,
                validator.isValid(original(aside)));
    }

    /** Returns the row as its writer signed it. Setting it aside took its lock. */
    private static PendingRow original(PendingRow aside) {
        String state = Documents.text(Documents.document(aside.fields(), "set_aside"), "from");
        return new PendingRow(Fields.copyOf(aside.fields())
                .put("state", state)
                .put("lock", hadLock(aside, state) ? RowFactory.lockOf(aside) : null)
                .remove("set_aside")
                .build());
    }

    private static boolean hadLock(PendingRow aside, String state) {
        try {
            return state.equals(PendingRow.State.RUNNING.toString())
                    || (state.equals(PendingRow.State.FINISHED.toString()) && RowFactory.keepsLock(aside));
        } catch (DamagedRecordException e) {
            return false;
        }
    }

    private static IllegalStateException cannotRestore(String id, String why) {
        return new IllegalStateException("The row \"" + id + "\" cannot be restored: " + why);
    }
}
