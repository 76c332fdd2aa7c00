package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.Collections;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Records what operators do to the queue, to subscriptions and to the log, as commands with no class and no events. */
public final class OperatorActions {
    private static final Reason NOT_FOUND = new Reason("NotFound", "There was nothing of that name to act on.");

    private final Messages messages;
    private final Saver saver;
    private final RowFactory rows;
    private final Committer committer;
    private final Retrier retrier;

    public OperatorActions(Messages messages, Saver saver, RowFactory rows, Committer committer, Retrier retrier) {
        this.messages = messages;
        this.saver = saver;
        this.rows = rows;
        this.committer = committer;
        this.retrier = retrier;
    }

    /** Saves the request, runs the action, and commits its outcome. The action returns false if it found nothing. */
    public boolean record(
            String type,
            Map<String, Object> data,
            String origin,
            @Nullable String correlationId,
            BooleanSupplier action) {
        return recordOn(null, type, data, origin, correlationId, action);
    }

    /** As {@link #record}, holding a subject meanwhile. */
    public boolean recordOn(
            @Nullable String subject,
            String type,
            Map<String, Object> data,
            String origin,
            @Nullable String correlationId,
            BooleanSupplier action) {
        data.forEach((name, value) -> Metadata.checked(name, value.toString(), 512));
        Metadata metadata =
                new Metadata(Metadata.checked("origin", origin, 512), null, correlationId, null, null, Map.of(), null);
        CommandRecord record = running(type, metadata, subject, data);
        if (!(saver.saveRunning(record, false, retrier.deadline()) instanceof Saver.Saved saved)) {
            throw new StoreUnavailableException(
                    "The request could not be recorded, so it was not carried out. Try again.", null);
        }
        // If the action throws, its fate is unknown, and the lease runs out into an honest "interrupted".
        boolean done = action.getAsBoolean();
        PendingRow held = saved.row();
        committer.commit(
                held,
                done
                        ? rows.finished(held, CommandStatus.PERFORMED, null)
                        : rows.finished(held, CommandStatus.REFUSED, NOT_FOUND));
        return done;
    }

    /** Tries to commit a part of a request as performed, and returns its id. The caller looks for it in the ledger. */
    public String recordPart(String type, CommandRecord request, Map<String, Object> data) {
        CommandRecord part = running(type, Metadata.NONE.under(request), null, data);
        if (saver.saveRunning(part, false, retrier.deadline()) instanceof Saver.Saved saved) {
            committer.commit(saved.row(), rows.finished(saved.row(), CommandStatus.PERFORMED, null));
        }
        return part.id();
    }

    private CommandRecord running(String type, Metadata metadata, @Nullable String subject, Map<String, Object> data) {
        return new CommandRecord(messages.newRecord(type, 1, metadata)
                .put("causation_id", metadata.causationId())
                .put("subject", subject)
                .put("status", CommandStatus.RUNNING.toString())
                .put("data", Collections.unmodifiableMap(data))
                .build());
    }
}
