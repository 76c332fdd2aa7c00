package dev.junkfood.ceb.internal.ledger;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Judges the pending rows that a node did not write itself, and moves the bad ones out of everyone's way. */
public final class RowValidator {
    private static final Logger LOG = LoggerFactory.getLogger(RowValidator.class);

    private final Store store;
    private final Signer signer;
    private final KeyCheck keys;

    public RowValidator(Store store, Signer signer, KeyCheck keys) {
        this.store = store;
        this.keys = keys;
        this.signer = signer;
    }

    public boolean isValid(PendingRow row) {
        return fault(row).isEmpty() && row.state() != PendingRow.State.SET_ASIDE;
    }

    /**
     * Returns whether the row is valid, having set it aside if it is not.
     *
     * @throws IllegalStateException if it is this node's key that is wrong
     */
    public boolean validOrSetAside(PendingRow row) {
        // Precaution: stop on a key that this node lacks.
        stopIfKeyIsWrong(row);
        Optional<String> fault = fault(row);
        fault.ifPresent(reason -> setAside(row, reason));
        return fault.isEmpty();
    }

    /**
     * Stops this node if it is for want of the right key that it cannot check a row.
     *
     * @throws IllegalStateException if it stops
     */
    public void stopIfKeyIsWrong(PendingRow row) {
        Signer.keyIdOf(row)
                .filter(id -> signer.keys() == null || !signer.accepts(row))
                .ifPresent(keys::stopIfOwnFault);
    }

    /** Returns whether a row's fields can be read and agree with each other, whoever signed it. */
    public boolean isWellFormed(PendingRow row) {
        return malformation(row).isEmpty();
    }

    void setAside(PendingRow row, String reason) {
        Object state = row.fields().get("state");
        PendingRow aside = new PendingRow(Fields.copyOf(row.fields())
                .put("state", PendingRow.State.SET_ASIDE.toString())
                .put("set_aside", Map.of("from", String.valueOf(state), "reason", reason, "at", store.now()))
                .remove("lock")
                .build());
        if (store.pending().update(List.of(new PendingRows.Change(row, aside, false))) == 1) {
            LOG.error("The pending row {} is set aside, and stays in the store for an operator. {}", row.id(), reason);
        }
    }

    private Optional<String> fault(PendingRow row) {
        if (!signer.accepts(row)) {
            return Optional.of("Its signature is missing, wrong, or made with a key that no node has recorded.");
        }
        return malformation(row);
    }

    private static Optional<String> malformation(PendingRow row) {
        try {
            return isConsistent(row) ? Optional.empty() : Optional.of("Its fields contradict each other.");
        } catch (DamagedRecordException | ArithmeticException e) {
            return Optional.of(String.valueOf(e.getMessage()));
        }
    }

    /** Reads every field that is acted on later, so that a damaged one throws here. */
    private static boolean isConsistent(PendingRow row) {
        PendingRow.State state = row.state();
        boolean finished = state == PendingRow.State.FINISHED;
        List<EventRecord> events = row.events();
        boolean consistent = !row.token().isEmpty()
                && row.version() >= 0
                && (row.dueAt().isPresent() || finished || state == PendingRow.State.RUNNING)
                && (row.wakeAt().isPresent() || finished)
                && row.subjects().containsAll(row.locks())
                && row.subjects().isEmpty() != row.fields().containsKey("subject");
        for (EventRecord event : events) {
            consistent &= isReadable(event) && event.version() >= 0;
        }
        for (Map<String, Object> scheduled : Documents.list(row.fields(), "schedules")) {
            CommandRecord queued = new CommandRecord(Documents.document(scheduled, "command"));
            consistent &= isReadable(queued) && queued.runAt().isPresent();
        }
        CommandRecord command = row.command().orElse(null);
        if (command == null) {
            return consistent
                    && (finished
                            ? events.size() == 1 && events.get(0).id().equals(row.id())
                            : row.dueAt().isEmpty());
        }
        return consistent
                && isReadable(command)
                && command.id().equals(row.id())
                && command.subjects().equals(row.subjects())
                && command.scheduled().size()
                        == Documents.list(row.fields(), "schedules").size()
                && Objects.nonNull(command.cancels())
                && command.status().isFinished() == finished
                && command.attempts() >= 0;
    }

    private static boolean isReadable(MessageRecord record) {
        return Stream.of(record.createdAt(), record.data(), record.origin(), record.subject(), record.correlationId())
                        .allMatch(Objects::nonNull)
                && !record.id().isEmpty()
                && !record.type().isEmpty()
                && record.schemaVersion() > 0;
    }
}
