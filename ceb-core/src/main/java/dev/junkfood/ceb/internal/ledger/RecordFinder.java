package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.internal.document.ReadLimit;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** Finds a message by its id, wherever it is on its way from {@code pending} to the audit trail. */
public final class RecordFinder {
    private final Store store;

    public RecordFinder(Store store) {
        this.store = store;
    }

    /** Returns what a row's id is the id of. */
    public static RecordKind kindOf(PendingRow row) {
        return row.fields().containsKey("command") ? RecordKind.COMMAND : RecordKind.EVENT;
    }

    /** Pending first: the sequencer copies before it deletes there, so this order misses nothing. */
    public Optional<Found> find(RecordKind kind, String id) {
        Optional<PendingRow> row = row(id);
        // The audit trail wins, since a row may have come back after its id was sequenced.
        return sequenced(kind, id).<Found>map(Sequenced::new).or(() -> row.map(Pending::new));
    }

    /** Finds it in a state that no crash of the store can undo. */
    public Optional<Found> findDurable(RecordKind kind, String id) {
        Optional<Found> found = find(kind, id);
        while (found.orElse(null) instanceof Pending before) {
            store.flush();
            found = find(kind, id);
            if (found.orElse(null) instanceof Pending after
                    && Objects.equals(
                            after.row().fields().get("token"),
                            before.row().fields().get("token"))) {
                break;
            }
        }
        return found;
    }

    public Optional<PendingRow> row(String id) {
        return store.pending().find(List.of(id)).stream().findFirst();
    }

    public Optional<MessageRecord> sequenced(RecordKind kind, String id) {
        return store.ledger().find(kind, List.of(id)).stream()
                .findFirst()
                .map(record -> kind == RecordKind.COMMAND ? new CommandRecord(record) : new EventRecord(record));
    }

    /** Returns the unfinished rows whose ids have not been sequenced, having deleted the others. */
    public List<PendingRow> dropReturned(List<PendingRow> rows) {
        List<PendingRow> returned = deleteReturned(rows, Long.MAX_VALUE);
        return rows.stream().filter(row -> !returned.contains(row)).toList();
    }

    /** Deletes and returns the rows whose ids were sequenced in pages up to this one. */
    List<PendingRow> deleteReturned(List<PendingRow> rows, long lastPage) {
        List<PendingRow> returned = new ArrayList<>();
        for (RecordKind kind : Page.COPY_ORDER) {
            Map<String, PendingRow> byId = new LinkedHashMap<>();
            rows.stream().filter(row -> kindOf(row) == kind).forEach(row -> byId.put(row.id(), row));
            if (!byId.isEmpty()) {
                store.ledger().find(kind, byId.keySet()).stream()
                        .filter(record -> !(record.get("page") instanceof Long page && page > lastPage))
                        .forEach(record -> returned.add(byId.get(record.get("_id"))));
            }
        }
        if (!returned.isEmpty()) {
            store.pending().delete(returned);
        }
        return returned;
    }

    /** Returns a found command with its events; nothing if its row cannot be trusted, or is an event's. */
    public Optional<CommandReport> report(Found found, RowValidator validator) {
        if (found instanceof Pending pending) {
            return Optional.of(pending.row())
                    .filter(validator::isValid)
                    .flatMap(row -> row.command().map(command -> new CommandReport(command, row.events())));
        }
        return found.command().map(command -> new CommandReport(command, eventsOf(command.id())));
    }

    /** Returns the events of a sequenced command. They were copied before it was. */
    private List<EventRecord> eventsOf(String commandId) {
        RecordQuery.Order all = new RecordQuery.Order("position", 0, Long.MAX_VALUE, false, Integer.MAX_VALUE);
        RecordQuery query = new RecordQuery(RecordKind.EVENT, Map.of("command_id", List.of(commandId)), all);
        return store.ledger().query(query).stream().map(EventRecord::new).toList();
    }

    /** Returns the first events that match. {@link ReadLimit#BYTES} may stop it before the query's limit does. */
    public List<EventRecord> events(RecordQuery query) {
        return store.ledger().query(query, ReadLimit.BYTES).stream()
                .map(EventRecord::new)
                .toList();
    }

    /** As {@link #events}, for one subject. */
    public List<EventRecord> eventsOn(String subject, RecordQuery.Order order) {
        return events(new RecordQuery(RecordKind.EVENT, Map.of("subject", List.of(subject)), order));
    }

    /** Where a message was found. */
    public sealed interface Found {
        default Optional<CommandRecord> command() {
            return this instanceof Pending pending
                    ? pending.row().command()
                    : Optional.of(((Sequenced) this).record())
                            .filter(CommandRecord.class::isInstance)
                            .map(CommandRecord.class::cast);
        }
    }

    /** In the audit trail. */
    public record Sequenced(MessageRecord record) implements Found {}

    /** Still in {@code pending}. */
    public record Pending(PendingRow row) implements Found {}
}
