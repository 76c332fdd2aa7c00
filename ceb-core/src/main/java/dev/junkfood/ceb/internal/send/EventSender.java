package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.internal.message.SizeLimits;
import dev.junkfood.ceb.internal.pending.Commit;
import dev.junkfood.ceb.internal.pending.Committer;
import dev.junkfood.ceb.internal.pending.RowFactory;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import org.jspecify.annotations.Nullable;

/** Saves an event: it joins its command's commit, or makes one of its own. */
public final class EventSender {
    private final Messages messages;
    private final SizeLimits limits;
    private final Saver saver;
    private final RowFactory rows;
    private final Committer committer;
    private final Replays replays;

    public EventSender(
            Messages messages, SizeLimits limits, Saver saver, RowFactory rows, Committer committer, Replays replays) {
        this.messages = messages;
        this.limits = limits;
        this.saver = saver;
        this.rows = rows;
        this.committer = committer;
        this.replays = replays;
    }

    /** Returns the event with its record. {@code subject} says which of the attempt's subjects it is for, if it has several. */
    public Object send(Object event, Metadata metadata, @Nullable Attempt attempt, @Nullable String subject) {
        if (metadata.runAt() != null
                || metadata.expectedVersion() != null
                || !metadata.expectedVersions().isEmpty()) {
            throw new IllegalArgumentException(
                    "An event cannot have a time to run or an expected version. Send a command that sends it.");
        }
        MessageClass<Object> type = messages.events().of(event.getClass());
        if (type.isBuiltIn()) {
            throw new IllegalArgumentException(
                    "Only the bus sends the event " + type.name + ". Call bus.audit().erase(...).");
        } else if (attempt == null) {
            return saveAlone(event, type, metadata);
        }
        if (type.mapper.hasPersonal()) {
            saver.raiseFormatThroughOutage();
        }
        return attempt.add(event, subject, metadata, messages, limits);
    }

    private Object saveAlone(Object event, MessageClass<Object> type, Metadata metadata) {
        EventRecord record = new EventRecord(type.mapper
                .eventData(event)
                .putInto(messages.newRecord(type.name, type.schemaVersion, metadata))
                .build());
        long bytes = Fields.bytes(record.fields());
        limits.checkEvents(type.name, 1, bytes);
        saver.makeRoom();
        if (type.mapper.hasPersonal()) {
            saver.raiseFormat();
        }
        Saver.Result saved = saver.reserve(record.id(), metadata.id() != null);
        if (saved instanceof Saver.Repeated repeated) {
            return replays.event(repeated.earlier(), type, event, record);
        }
        if (saved instanceof Saver.Saved held
                && committer.commit(held.row(), rows.performed(held.row(), Commit.of(record, bytes)))) {
            return messages.attached(event, record);
        }
        throw new FateUnknownException(record.id(), null);
    }
}
