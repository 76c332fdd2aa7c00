package dev.junkfood.ceb.internal.erasure;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.pending.OperatorActions;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.ErasableRecords;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Puts one part of an erasure into the ledger, and takes from the records what it lists. */
public final class PartWriter {
    /** A replacement is lost only to another erasure of the same record. */
    private static final int MOST_ROUNDS = 100;

    private final Store store;
    private final OperatorActions actions;
    private final LedgerEndReader ledgerEnd;
    private final Retrier retrier;
    private final Consumer<Set<String>> eraseErrorsOfEvents;

    public PartWriter(
            Store store,
            OperatorActions actions,
            LedgerEndReader ledgerEnd,
            Retrier retrier,
            Consumer<Set<String>> eraseErrorsOfEvents) {
        this.store = store;
        this.actions = actions;
        this.ledgerEnd = ledgerEnd;
        this.retrier = retrier;
        this.eraseErrorsOfEvents = eraseErrorsOfEvents;
    }

    /** Returns once the part is sequenced. */
    ErasurePart record(CommandRecord request, Map<String, Object> data) {
        String id = actions.recordPart(ErasurePart.TYPE, request, data);
        ledgerEnd.current();
        return retrier.retry(attempt -> store.ledger().find(RecordKind.COMMAND, List.of(id))).stream()
                .findFirst()
                .flatMap(ErasurePart::of)
                .orElseThrow(() -> new StoreUnavailableException(
                        "The part \"" + id + "\" of the erasure did not reach the ledger.", null));
    }

    /** Returns the parts of an erasure that follow a sequence, as many as fit in memory. */
    List<Map<String, Object>> partsAfter(String erasureId, long sequence) {
        RecordQuery query =
                ErasureReader.parts(erasureId, new RecordQuery.Order("sequence", sequence, Long.MAX_VALUE, false, 100));
        return retrier.retry(attempt -> store.ledger().query(query, ReadLimit.BYTES));
    }

    /** It may be repeated, and run on several nodes at once. */
    void apply(ErasurePart part) {
        for (RecordKind kind : ErasurePart.KINDS) {
            Map<String, List<String>> paths = new LinkedHashMap<>();
            part.entries(kind)
                    .forEach(entry -> paths.put(Documents.text(entry, "id"), Documents.texts(entry, "paths")));
            if (!paths.isEmpty()) {
                retrier.run(() -> {
                    replace(kind, part.id(), paths);
                    if (kind == RecordKind.EVENT) {
                        eraseErrorsOfEvents.accept(paths.keySet());
                    }
                });
            }
        }
    }

    private void replace(RecordKind kind, String partId, Map<String, List<String>> paths) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            List<ErasableRecords.Replacement> left = store.ledger().find(kind, paths.keySet()).stream()
                    .filter(record -> !PersonalValues.erasedBy(record).containsKey(partId))
                    .map(record -> new ErasableRecords.Replacement(
                            record,
                            PersonalValues.erased(
                                    record, partId, requireNonNull(paths.get(Documents.text(record, "_id"))))))
                    .toList();
            if (!left.isEmpty()) {
                Selection.erasable(store).replace(kind, left);
            } else if (round > 0) {
                return;
            } else {
                // What another node replaced may be visible and yet be lost in a crash.
                store.flush();
            }
        }
        throw new IllegalStateException("The store " + store.getClass().getName()
                + " does not replace the records that \"" + partId + "\" lists. Check it with StoreContract.");
    }
}
