package dev.junkfood.ceb.internal.erasure;

import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.internal.document.Commitment;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.internal.ledger.Page;
import dev.junkfood.ceb.store.ErasableRecords;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the records and the pending rows that one erasure covers. */
final class Selection {
    private static final int AT_ONCE = 500;

    private final Store store;
    private final ErasableRecords erasable;
    private final UnaryOperator<Supplier<List<Map<String, Object>>>> reads;
    private final boolean wholeData;
    private final @Nullable String person;
    private final @Nullable String id;
    private final @Nullable String subject;
    private final @Nullable String type;
    private final @Nullable Instant before;

    /** {@code reads} wraps each read of the store, so that a caller can have it retried. */
    Selection(Store store, Erasure erasure, UnaryOperator<Supplier<List<Map<String, Object>>>> reads) {
        Map<String, String> terms = erasure.terms();
        this.store = store;
        this.erasable = erasable(store);
        this.reads = reads;
        wholeData = erasure.removesWholeData();
        person = terms.get("person");
        id = terms.get("record");
        subject = terms.get("subject");
        type = terms.get("type");
        before = Optional.ofNullable(terms.get("before")).map(Instant::parse).orElse(null);
    }

    static ErasableRecords erasable(Store store) {
        return store.erasable()
                .filter(any -> store.metadata().isPresent())
                .orElseThrow(() -> new IllegalStateException(
                        "The store " + store.getClass().getName()
                                + " cannot erase. Implement Store.erasable() and Store.metadata()."));
    }

    /** Returns the paths of what the record still holds and has to lose. */
    List<String> paths(Map<String, Object> record) {
        if (!covers(record) || ErasurePart.isProof(record) || PersonalValues.isDataErased(record)) {
            return List.of();
        } else if (wholeData) {
            return List.of(PersonalValues.WHOLE_DATA);
        }
        List<Commitment> held = Commitment.in(record).stream()
                .filter(value -> !value.isErasedIn(record) && (person == null || value.isOf(person)))
                .toList();
        return held.stream().map(Commitment::path).toList();
    }

    /** Returns whether the row holds something that has to go, in its command, its events or the commands that it schedules. */
    boolean isIn(PendingRow row) {
        Stream<Map<String, Object>> commands = Stream.concat(
                        Stream.of(row.fields()), Documents.list(row.fields(), "schedules").stream())
                .map(holder -> Documents.document(holder, "command"));
        return Stream.concat(commands, Documents.list(row.fields(), "events").stream())
                .anyMatch(record -> !record.isEmpty() && !paths(record).isEmpty());
    }

    /** Gives the sequenced records that have something to lose, in order and a few hundred at a time. */
    void forEachBatch(RecordKind kind, LedgerEnd end, Consumer<List<Map<String, Object>>> action) {
        String place = Page.placeField(kind);
        long after = 0;
        while (after < end.last(kind)) {
            RecordQuery query = new RecordQuery(
                    kind, filter(), null, before, new RecordQuery.Order(place, after, end.last(kind), false, AT_ONCE));
            List<Map<String, Object>> found = reads.apply(() -> id == null
                            ? store.ledger().query(query, ReadLimit.BYTES)
                            : store.ledger().find(kind, List.of(id)))
                    .get();
            List<Map<String, Object>> losing =
                    found.stream().filter(record -> !paths(record).isEmpty()).toList();
            if (!losing.isEmpty()) {
                action.accept(losing);
            }
            after = (found.isEmpty() || id != null)
                    ? end.last(kind)
                    : Documents.number(found.get(found.size() - 1), place);
        }
    }

    /** Gives the rows, in any state, whose own command has something to lose. */
    void forEachRow(Consumer<PendingRow> action) {
        String after = "";
        while (true) {
            String from = after;
            List<PendingRow> rows = reads
                    .apply(() -> (id == null
                                    ? erasable.pendingAfter(from, person, AT_ONCE)
                                    : store.pending().find(List.of(id)))
                            .stream().map(PendingRow::fields).toList())
                    .get()
                    .stream()
                    .map(PendingRow::new)
                    .toList();
            rows.stream()
                    .filter(row -> row.fields().containsKey("command")
                            && !paths(Documents.document(row.fields(), "command"))
                                    .isEmpty())
                    .forEach(action);
            if (rows.isEmpty() || id != null) {
                return;
            }
            after = rows.get(rows.size() - 1).id();
        }
    }

    private Map<String, List<String>> filter() {
        if (person != null) {
            return Map.of(PersonalValues.PEOPLE, List.of(person));
        } else if (subject != null) {
            return Map.of("subject", List.of(subject));
        }
        return type == null ? Map.of() : Map.of("_type", List.of(type));
    }

    private boolean covers(Map<String, Object> record) {
        return (person == null || Documents.texts(record, PersonalValues.PEOPLE).contains(person))
                && (id == null || id.equals(record.get("_id")))
                && (subject == null
                        || subject.equals(record.get("subject"))
                        || Documents.texts(record, "subject").contains(subject))
                && (type == null || type.equals(record.get("_type")))
                && (before == null || Documents.time(record, "created_at").isBefore(before));
    }
}
