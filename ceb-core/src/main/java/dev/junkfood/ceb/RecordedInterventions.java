package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.node.Interventions;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Instant;
import java.util.Collections;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Records what operators do to the queue and to subscriptions, as commands with no class and no events. */
final class RecordedInterventions implements Interventions {
    private static final Reason NOT_FOUND = new Reason("NotFound", "There was no such dead letter or parked event.");

    private final Node node;
    private final Messages messages;

    RecordedInterventions(Node node, Messages messages) {
        this.node = node;
        this.messages = messages;
    }

    @Override
    public boolean record(
            String type,
            Map<String, Object> data,
            String origin,
            @Nullable String correlationId,
            BooleanSupplier action) {
        data.forEach((name, value) -> SendOptions.checked(name, value.toString(), 512));
        SendOptions options = SendOptions.from(origin);
        Instant now = messages.now();
        String id = messages.idFor(options, now);
        CommandRecord record = new CommandRecord(Fields.ofRecord(id)
                .put("_type", type)
                .put("created_at", now)
                .put("origin", origin)
                .put("correlation_id", correlationId == null ? id : correlationId)
                .put("status", CommandStatus.RUNNING.toString())
                .put("data", Collections.unmodifiableMap(data))
                .build());
        long deadline = node.patience.deadline();
        if (!(node.saver.save(id, () -> node.rows.running(record), false, deadline) instanceof Saver.Saved saved)) {
            throw new StoreUnavailableException(
                    "The request could not be recorded, so it was not carried out. Try again.", null);
        }
        // If the action throws, its fate is unknown, and the lease runs out into an honest "interrupted".
        boolean done = action.getAsBoolean();
        PendingRow held = saved.row();
        node.committer.change(
                held,
                done
                        ? node.rows.finished(held, CommandStatus.PERFORMED, null)
                        : node.rows.finished(held, CommandStatus.REFUSED, NOT_FOUND));
        return done;
    }
}
