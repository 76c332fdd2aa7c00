package dev.junkfood.ceb.internal.erasure;

import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ErasurePreview;
import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/** Answers the questions about erasure that change nothing. */
public final class ErasureReader {
    private static final int MOST_SHOWN = 100;

    private final Store store;
    private final LedgerEndReader ledgerEnd;
    private final RecordFinder records;

    public ErasureReader(Store store, LedgerEndReader ledgerEnd) {
        this.store = store;
        this.ledgerEnd = ledgerEnd;
        this.records = new RecordFinder(store);
    }

    public List<MessageRecord> dataOf(String person) {
        List<MessageRecord> found = new ArrayList<>();
        forEach(new Selection(store, Erasure.ofPerson(person), read -> read), (kind, record) -> {
            Map<String, Object> shown = PersonalValues.shownTo(person, record);
            found.add(kind == RecordKind.COMMAND ? new CommandRecord(shown) : new EventRecord(shown));
        });
        found.sort(Comparator.comparing(MessageRecord::createdAt));
        return List.copyOf(found);
    }

    public ErasurePreview preview(Erasure erasure) {
        Selection selection = new Selection(store, erasure, read -> read);
        check(erasure);
        List<ErasurePreview.Item> first = new ArrayList<>();
        LongSummaryStatistics values = new LongSummaryStatistics();
        AtomicLong unfinished = new AtomicLong();
        forEach(selection, (kind, record) -> {
            List<String> paths = selection.paths(record);
            values.accept(paths.size());
            if (!record.containsKey("page")) {
                unfinished.incrementAndGet();
            }
            if (first.size() < MOST_SHOWN) {
                first.add(new ErasurePreview.Item(
                        kind, Documents.text(record, "_id"), Documents.text(record, "_type"), paths));
            }
        });
        return new ErasurePreview(values.getCount(), values.getSum(), unfinished.get(), List.copyOf(first));
    }

    public Optional<ErasureReport> report(String id) {
        ledgerEnd.current();
        return records.find(RecordKind.COMMAND, id)
                .flatMap(RecordFinder.Found::command)
                .filter(command -> command.type().equals(ErasurePart.REQUEST))
                .map(request -> {
                    Map<String, Object> totals =
                            request.status() == CommandStatus.PERFORMED ? request.data() : lastPart(id);
                    return new ErasureReport(
                            id,
                            erasureOf(request),
                            request.status(),
                            Documents.number(totals, "total_records"),
                            Documents.number(totals, "total_values"));
                });
    }

    /** Refuses a choice that can only be a mistake, since an erasure cannot be undone. */
    void check(Erasure erasure) {
        String before = erasure.terms().get("before");
        if (before != null && Instant.parse(before).isAfter(store.now().plus(Duration.ofMinutes(1)))) {
            throw new IllegalArgumentException(
                    "before is " + before + ", which is in the future. Give a time in the past.");
        }
        String id = erasure.terms().get("record");
        if (id == null) {
            return;
        }
        ledgerEnd.current();
        List<RecordFinder.Found> found = ErasurePart.KINDS.stream()
                .flatMap(kind -> records.find(kind, id).stream())
                .toList();
        if (found.isEmpty()) {
            throw new IllegalArgumentException(
                    "No command or event has the id \"" + id + "\". Copy the id from the audit log.");
        } else if (found.stream().map(ErasureReader::fieldsOf).anyMatch(ErasurePart::isProof)) {
            throw new IllegalArgumentException("The record \"" + id
                    + "\" belongs to an erasure, and the log would not verify without it. Choose another.");
        }
    }

    static Erasure erasureOf(CommandRecord request) {
        Map<String, String> terms = new HashMap<>();
        for (String name : List.of("person", "record", "subject", "before", "type")) {
            if (request.data().get(name) instanceof String term) {
                terms.put(name, term);
            }
        }
        return Erasure.of(terms);
    }

    /** The query for an erasure's parts, which share its correlation id. */
    static RecordQuery parts(String erasureId, RecordQuery.Order order) {
        return new RecordQuery(
                RecordKind.COMMAND,
                Map.of("correlation_id", List.of(erasureId), "_type", List.of(ErasurePart.TYPE)),
                order);
    }

    private static Map<String, Object> fieldsOf(RecordFinder.Found found) {
        return found instanceof RecordFinder.Sequenced sequenced
                ? sequenced.record().fields()
                : found.command().map(CommandRecord::fields).orElse(Map.of());
    }

    private Map<String, Object> lastPart(String erasureId) {
        return store
                .ledger()
                .query(parts(erasureId, new RecordQuery.Order("sequence", 0, Long.MAX_VALUE, true, 1)))
                .stream()
                .map(part -> Documents.document(part, "data"))
                .findFirst()
                .orElse(Map.of());
    }

    /** Pending first: the sequencer copies before it deletes there, so this order misses nothing. */
    private void forEach(Selection selection, BiConsumer<RecordKind, Map<String, Object>> action) {
        ledgerEnd.current();
        Set<Object> unfinished = new HashSet<>();
        selection.forEachRow(row -> {
            unfinished.add(row.id());
            action.accept(RecordKind.COMMAND, Documents.document(row.fields(), "command"));
        });
        LedgerEnd end = ledgerEnd.current();
        for (RecordKind kind : ErasurePart.KINDS) {
            selection.forEachBatch(
                    kind,
                    end,
                    batch -> batch.stream()
                            .filter(record -> kind == RecordKind.EVENT || !unfinished.contains(record.get("_id")))
                            .forEach(record -> action.accept(kind, record)));
        }
    }
}
