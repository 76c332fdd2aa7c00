package dev.junkfood.ceb.store;

import dev.junkfood.ceb.internal.document.Documents;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

record InMemoryErasableRecords(InMemoryLedger ledger, InMemoryPendingRows pending) implements ErasableRecords {
    @Override
    public void indexPeople() {
        // The ledger builds an index when a query first needs it.
    }

    @Override
    public void checkMayReplace() {
        // Memory has no users.
    }

    @Override
    public void replace(RecordKind kind, List<Replacement> replacements) {
        replacements.forEach(replacement -> ledger.replace(kind, replacement));
    }

    @Override
    public List<PendingRow> pendingAfter(String id, @Nullable String person, int limit) {
        return pending.all().stream()
                .filter(row -> row.id().compareTo(id) > 0)
                .filter(row -> person == null
                        || Documents.texts(Documents.document(row.fields(), "command"), "people")
                                .contains(person))
                .sorted(Comparator.comparing(PendingRow::id))
                .limit(limit)
                .toList();
    }
}
