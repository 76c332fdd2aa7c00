package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.pending.Rows;
import dev.junkfood.ceb.internal.subject.Subjects;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One run of one command's {@code perform}: the events that it has sent so far, and the commands. */
final class Performance {
    private final ThreadLocal<@Nullable Performance> current;
    private final @Nullable Performance parent;
    private final CommandRecord command;
    private final Subjects.@Nullable Snapshot snapshot;
    private final Messages messages;
    private final List<String> secrets;
    private final List<EventRecord> records = new ArrayList<>(2);
    private final List<BaseEvent> events = new ArrayList<>(2);
    private final Map<String, Integer> sentCommands = new HashMap<>();
    private long eventBytes;
    private boolean ended;

    Performance(
            ThreadLocal<@Nullable Performance> current,
            CommandRecord command,
            Subjects.@Nullable Snapshot snapshot,
            Messages messages,
            List<String> secrets) {
        this.current = current;
        this.parent = command.runAt().isPresent() ? null : current.get();
        this.command = command;
        this.snapshot = snapshot;
        this.messages = messages;
        this.secrets = secrets;
    }

    CommandRecord command() {
        return command;
    }

    History history() {
        if (snapshot == null) {
            throw new IllegalStateException("The command " + command.type()
                    + " names no subject, so it has no history. Override subject() in its class.");
        }
        return new History(snapshot, messages::read);
    }

    void run(BaseCommand instance, CommandContext context) throws Exception {
        Performance outer = current.get();
        current.set(this);
        try {
            instance.perform(context);
        } finally {
            current.set(outer);
            synchronized (this) {
                ended = true;
            }
        }
    }

    /** Makes a send on any thread part of this performance. */
    <T> T around(Supplier<T> send) {
        checkRunning();
        Performance outer = current.get();
        current.set(this);
        try {
            return send.get();
        } finally {
            current.set(outer);
        }
    }

    synchronized BaseEvent add(BaseEvent event, SendOptions options) {
        checkRunning();
        if (options.id().isPresent()) {
            throw new IllegalArgumentException(
                    "An event sent by a command cannot have a caller's id. Give the id to the command.");
        }
        MessageClass<BaseEvent> type = messages.events.of(event.getClass());
        Instant now = messages.now();
        EventRecord record = new EventRecord(type.record(messages.idFor(options, now), now, options.under(command))
                .put("command_id", command.id())
                .put("subject", command.subject().orElse(null))
                .put("version", snapshot == null ? null : Long.valueOf(snapshot.version() + records.size() + 1))
                .put("data", type.shape.data(event))
                .build());
        long bytes = eventBytes + Fields.bytes(record.fields());
        messages.limits.checkEvents(type.name, records.size() + 1, bytes);
        if (type.shape.hasSensitive()) {
            secrets.addAll(type.shape.secrets(event));
        }
        BaseEvent attached = messages.attached(event, record);
        eventBytes = bytes;
        records.add(record);
        events.add(attached);
        return attached;
    }

    /** Returns a key that is the same for the same nested send in every run. */
    synchronized String keyOfNext(String type, @Nullable String subject) {
        String kind = subject == null ? type : type + " " + subject;
        return sentCommands.merge(kind, 1, Integer::sum) + " " + kind;
    }

    /** Returns whether an earlier attempt of this command, or of a queued one that caused it, may have sent things. */
    boolean mayBeRerun() {
        return command.attempts() > 1 || (parent != null && parent.mayBeRerun());
    }

    boolean holds(String subject) {
        return subject.equals(command.subject().orElse(null)) || (parent != null && parent.holds(subject));
    }

    synchronized PendingRow performed(Rows rows, PendingRow held) {
        String after = snapshot == null ? null : snapshot.unsequencedCommand();
        return rows.performed(held, records, after, Fields.bytes(command.fields()) + eventBytes);
    }

    synchronized List<BaseEvent> events() {
        return Collections.unmodifiableList(events);
    }

    private synchronized void checkRunning() {
        if (ended) {
            throw new IllegalStateException("The command " + command.type()
                    + " has finished, so its context can send nothing more. Send before perform returns.");
        }
    }
}
