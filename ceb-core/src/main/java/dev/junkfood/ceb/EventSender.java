package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The bus's own event executor: an event joins its command's commit, or makes one of its own. */
final class EventSender implements EventExecutor {
    private final Node node;
    private final Messages messages;
    private final ThreadLocal<@Nullable Performance> current;
    private final Replays replays;

    EventSender(Node node, Messages messages, ThreadLocal<@Nullable Performance> current) {
        this.node = node;
        this.messages = messages;
        this.current = current;
        this.replays = new Replays(node, messages);
    }

    @Override
    public BaseEvent execute(BaseEvent event, SendOptions options) {
        if (options.runAt().isPresent() || options.expectedVersion().isPresent()) {
            throw new IllegalArgumentException(
                    "An event cannot have a time to run or an expected version. Send a command that sends it.");
        }
        Performance performance = current.get();
        return performance == null ? saveAlone(event, options) : performance.add(event, options);
    }

    private BaseEvent saveAlone(BaseEvent event, SendOptions options) {
        MessageClass<BaseEvent> type = messages.events.of(event.getClass());
        Instant now = messages.now();
        String id = messages.idFor(options, now);
        EventRecord record = new EventRecord(type.record(id, now, options)
                .put("data", type.shape.data(event))
                .build());
        long bytes = Fields.bytes(record.fields());
        messages.limits.checkEvents(type.name, 1, bytes);
        node.sequencer.makeRoom();
        long deadline = node.patience.deadline();
        Saver.Result saved =
                node.saver.save(id, () -> node.rows.reserved(id), options.id().isPresent(), deadline);
        if (saved instanceof Saver.Repeated repeated) {
            return replays.event(repeated.earlier(), type, record);
        }
        if (saved instanceof Saver.Saved held
                && node.committer.change(held.row(), node.rows.performed(held.row(), List.of(record), null, bytes))) {
            return messages.attached(event, record);
        }
        throw new FateUnknownException(id, null);
    }
}
