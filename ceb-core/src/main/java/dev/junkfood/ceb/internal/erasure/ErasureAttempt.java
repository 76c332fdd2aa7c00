package dev.junkfood.ceb.internal.erasure;

import dev.junkfood.ceb.audit.ErasureReport;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.RecordKind;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;

/** One attempt at an erasure. It takes up the parts of earlier attempts, and erases what is left. */
final class ErasureAttempt {
    private final CommandRecord request;
    private final Selection selection;
    private final PartWriter writer;
    private final LongConsumer progress;
    private final Set<String> applied = new LinkedHashSet<>();
    private long lastPartRead;
    private long records;
    private long values;

    ErasureAttempt(CommandRecord request, Selection selection, PartWriter writer, LongConsumer progress) {
        this.request = request;
        this.selection = selection;
        this.writer = writer;
        this.progress = progress;
    }

    void eraseUpTo(LedgerEnd end) {
        applyPartsOfOthers();
        for (RecordKind kind : ErasurePart.KINDS) {
            selection.forEachBatch(kind, end, batch -> apply(writer.record(request, listing(kind, batch))));
        }
        // A node that has lost its lease may still have been erasing.
        applyPartsOfOthers();
    }

    /** Returns the request's data with what came of it. */
    Map<String, Object> outcome() {
        return Fields.copyOf(request.data())
                .put("parts", List.copyOf(applied))
                .put("total_records", records)
                .put("total_values", values)
                .build();
    }

    ErasureReport report() {
        return new ErasureReport(
                request.id(), ErasureReader.erasureOf(request), CommandStatus.PERFORMED, records, values);
    }

    private Map<String, Object> listing(RecordKind kind, List<Map<String, Object>> batch) {
        List<Map<String, Object>> entries = batch.stream()
                .map(record -> ErasurePart.entry(record, selection.paths(record), () -> PersonalValues.digest(record)))
                .toList();
        return Fields.copyOf(request.data())
                .put("total_records", records + entries.size())
                .put("total_values", values + valuesIn(entries))
                .put(ErasurePart.field(kind), entries)
                .build();
    }

    private void applyPartsOfOthers() {
        for (List<Map<String, Object>> parts = writer.partsAfter(request.id(), lastPartRead);
                !parts.isEmpty();
                parts = writer.partsAfter(request.id(), lastPartRead)) {
            for (Map<String, Object> stored : parts) {
                ErasurePart.of(stored)
                        .filter(part -> !applied.contains(part.id()))
                        .ifPresent(this::apply);
                lastPartRead = Documents.number(stored, "sequence");
            }
        }
    }

    private void apply(ErasurePart part) {
        writer.apply(part);
        applied.add(part.id());
        for (RecordKind kind : ErasurePart.KINDS) {
            records += part.entries(kind).size();
            values += valuesIn(part.entries(kind));
        }
        progress.accept(records);
    }

    private static long valuesIn(List<Map<String, Object>> entries) {
        return entries.stream()
                .mapToLong(entry -> Documents.texts(entry, "paths").size())
                .sum();
    }
}
