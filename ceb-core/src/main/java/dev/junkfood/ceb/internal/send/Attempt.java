package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.internal.message.SizeLimits;
import dev.junkfood.ceb.internal.subject.HistoryReader;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Reason;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One run of one command's {@code perform}: what it has sent so far, and how it ended. Thread-safe. */
public final class Attempt {
    private final PendingRow row;
    private final CommandRecord command;
    private final @Nullable Attempt parent;
    private final CommandRecord firstSend;
    private final Set<String> childIds = ConcurrentHashMap.newKeySet();
    private final List<String> secrets = new ArrayList<>(0);
    private final List<EventRecord> records = new ArrayList<>(2);
    private final List<Object> events = new ArrayList<>(2);
    private final Map<String, Integer> sentCommands = new HashMap<>();
    private volatile HistoryReader.@Nullable Snapshot history;
    private volatile @Nullable EventRecord unreadable;
    private long eventBytes;
    private boolean ended;
    private @Nullable Reason refusal;
    private @Nullable Throwable failure;

    Attempt(PendingRow row, @Nullable Attempt parent, @Nullable CommandRecord firstSend) {
        this.row = row;
        this.command = row.command().orElseThrow();
        this.parent = parent;
        this.firstSend = firstSend == null ? command : firstSend;
    }

    public CommandRecord command() {
        return command;
    }

    /**
     * Returns its subject's events.
     *
     * @throws IllegalStateException if it has no subject
     */
    public HistoryReader.Snapshot history() {
        HistoryReader.Snapshot snapshot = history;
        if (snapshot == null) {
            throw new IllegalStateException(
                    "The command " + command.type()
                            + " names no subject, so it has no history. Implement OnSubjects, or override subject() in a BaseCommand.");
        }
        return snapshot;
    }

    /**
     * Checks that it may still send.
     *
     * @throws IllegalStateException if {@code perform} has returned
     */
    public synchronized void checkRunning() {
        if (ended) {
            throw new IllegalStateException("The command " + command.type()
                    + " has finished, so its context can send nothing more. Send before perform returns.");
        }
    }

    /** Reads an event of its history into its class, and notes one that this node cannot read. */
    public Object read(EventRecord event, Messages messages) {
        try {
            return messages.read(event);
        } catch (RuntimeException e) {
            unreadable = event;
            throw e;
        }
    }

    Optional<EventRecord> unreadableEvent() {
        return Optional.ofNullable(unreadable);
    }

    /** Returns the record that its children's ids derive from: its own, unless it repeats an earlier nested send. */
    CommandRecord firstSend() {
        return firstSend;
    }

    /** Returns the ids that its nested sends have used so far. */
    Set<String> childIds() {
        return childIds;
    }

    /** Returns how often an operator has retried it, or the queued command that caused it. */
    long operatorRetries() {
        return parent == null ? Documents.number(row.fields(), "retries") : parent.operatorRetries();
    }

    PendingRow row() {
        return row;
    }

    void setHistory(HistoryReader.Snapshot snapshot) {
        history = snapshot;
    }

    /** Adds an event to the commit, and returns it with its record. */
    synchronized Object add(Object event, Metadata metadata, Messages messages, SizeLimits limits) {
        checkRunning();
        if (metadata.id() != null) {
            throw new IllegalArgumentException(
                    "An event sent by a command cannot have a caller's id. Give the id to the command.");
        }
        MessageClass<Object> type = messages.events().of(event.getClass());
        HistoryReader.Snapshot snapshot = history;
        EventRecord record = new EventRecord(messages.newRecord(type.name, type.schemaVersion, metadata.under(command))
                .put("command_id", command.id())
                .put("subject", command.subject().orElse(null))
                .put("version", snapshot == null ? null : Long.valueOf(snapshot.version() + records.size() + 1))
                .put("data", type.mapper.readableData(event))
                .build());
        long bytes = eventBytes + Fields.bytes(record.fields());
        limits.checkEvents(type.name, records.size() + 1, bytes);
        addSecrets(type.mapper.secrets(event));
        Object attached = messages.attached(event, record);
        eventBytes = bytes;
        records.add(record);
        events.add(attached);
        return attached;
    }

    /** Notes values that no stored or thrown error may show. */
    synchronized void addSecrets(List<String> values) {
        secrets.addAll(values);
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

    /** Ends it: as refused, as failed, or with neither as performed. */
    synchronized void end(@Nullable Reason refused, @Nullable Throwable failed) {
        ended = true;
        refusal = refused;
        failure = failed;
    }

    /** Returns what there is to commit, once it has ended. */
    synchronized Ending ending() {
        HistoryReader.Snapshot snapshot = history;
        String after = snapshot == null ? null : snapshot.unsequencedCommand();
        return new Ending(
                refusal, failure, secrets, records, events, Fields.bytes(command.fields()) + eventBytes, after);
    }

    /**
     * How an attempt ended.
     *
     * @param bytes the size of the command and its events
     * @param after the command that holds the subject's previous version, if that may not be sequenced yet
     */
    record Ending(
            @Nullable Reason refusal,
            @Nullable Throwable failure,
            List<String> secrets,
            List<EventRecord> records,
            List<Object> events,
            long bytes,
            @Nullable String after) {}
}
