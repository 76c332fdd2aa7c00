package dev.junkfood.ceb.internal.send;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.message.Ids;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Messages;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.internal.message.Reasons;
import dev.junkfood.ceb.internal.message.SizeLimits;
import dev.junkfood.ceb.internal.pending.Commit;
import dev.junkfood.ceb.internal.pending.QueuedCommand;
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
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One run of one command's {@code perform}: what it has sent so far, and how it ended. Thread-safe. */
public final class Attempt {
    private final PendingRow row;
    private final CommandRecord command;
    private final @Nullable Attempt parent;
    private final CommandRecord firstSend;
    private final Set<String> childIds = ConcurrentHashMap.newKeySet();
    private final List<String> secrets = new ArrayList<>(0);
    private final List<String> personalTexts = new ArrayList<>(0);
    private final List<EventRecord> records = new ArrayList<>(2);
    private final List<Object> events = new ArrayList<>(2);
    private final Map<String, Integer> sentCommands = new HashMap<>();
    private final Map<String, Integer> eventsBySubject = new HashMap<>();
    private final List<QueuedCommand> schedules = new ArrayList<>(0);
    private final List<String> cancels = new ArrayList<>(0);
    private volatile Map<String, HistoryReader.Snapshot> histories = Map.of();
    private int scheduledSoFar;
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
     * Returns the events of one of its subjects, or if none is named of its only one.
     *
     * @throws IllegalStateException if it has no subject, or has several and none is named
     * @throws IllegalArgumentException if it does not hold the subject
     */
    public HistoryReader.Snapshot history(@Nullable String named) {
        String subject = subject(named);
        if (subject == null) {
            throw new IllegalStateException(
                    "The command " + command.type()
                            + " names no subject, so it has no history. Implement OnSubjects in its class, or override subject().");
        }
        return requireNonNull(histories.get(subject));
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

    void setHistories(Map<String, HistoryReader.Snapshot> bySubject) {
        histories = bySubject;
    }

    /** Adds an event to the commit, and returns it with its record. */
    synchronized Object add(
            Object event, @Nullable String named, Metadata metadata, Messages messages, SizeLimits limits) {
        checkRunning();
        if (metadata.id() != null) {
            throw new IllegalArgumentException(
                    "An event sent by a command cannot have a caller's id. Give the id to the command.");
        }
        MessageClass<Object> type = messages.events().of(event.getClass());
        String subject = subject(named);
        Fields fields = messages.newRecord(type.name, type.schemaVersion, metadata.under(command))
                .put("command_id", command.id())
                .put("subject", subject)
                .put(
                        "version",
                        subject == null
                                ? null
                                : Long.valueOf(
                                        history(subject).version() + eventsBySubject.getOrDefault(subject, 0) + 1));
        EventRecord record =
                new EventRecord(type.mapper.eventData(event).putInto(fields).build());
        addPersonalValues(record.fields());
        long bytes = eventBytes + Fields.bytes(record.fields());
        limits.checkEvents(type.name, count() + 1, bytes);
        addSecrets(type.mapper.secrets(event));
        Object attached = messages.attached(event, record);
        eventBytes = bytes;
        records.add(record);
        if (subject != null) {
            eventsBySubject.merge(subject, 1, Integer::sum);
        }
        events.add(attached);
        return attached;
    }

    /** Returns an id that is the same in every run. */
    synchronized String nextScheduledId() {
        return Ids.derive(command, "scheduled " + ++scheduledSoFar);
    }

    synchronized void schedule(QueuedCommand scheduled, SizeLimits limits) {
        grow(
                scheduled.record().type(),
                Fields.bytes(scheduled.fields())
                        + Fields.bytes(scheduled.record().id()),
                limits);
        schedules.add(scheduled);
    }

    /** A command that this very attempt has scheduled is simply left out of the commit. */
    synchronized void cancel(String id, SizeLimits limits) {
        grow("a cancel", Fields.bytes(id), limits);
        if (!schedules.removeIf(scheduled -> scheduled.record().id().equals(id)) && !cancels.contains(id)) {
            cancels.add(id);
        }
    }

    /** Notes values that no stored or thrown error may show. */
    synchronized void addSecrets(List<String> values) {
        secrets.addAll(values);
    }

    /**
     * Notes the personal values of a message that it sends. Its error must not repeat one of a person whom its own record does
     * not name, because no erasure would look there. The same goes for the commands that caused it.
     */
    void addPersonalValues(Map<String, Object> sent) {
        for (Attempt attempt = this; attempt != null && PersonalValues.hasAny(sent); attempt = attempt.parent) {
            List<String> texts =
                    PersonalValues.texts(sent, Documents.texts(attempt.command.fields(), PersonalValues.PEOPLE));
            synchronized (attempt) {
                attempt.personalTexts.addAll(texts);
            }
        }
    }

    /** Returns the error as it may be stored. */
    synchronized Reason withoutPersonalValues(Reason error) {
        return Reasons.without(personalTexts, error);
    }

    /** Returns a key that is the same for the same nested send in every run. */
    synchronized String keyOfNext(String type, List<String> subjects) {
        String kind = subjects.isEmpty() ? type : type + " " + String.join(" ", subjects);
        return sentCommands.merge(kind, 1, Integer::sum) + " " + kind;
    }

    /** Returns whether an earlier attempt of this command, or of a queued one that caused it, may have sent things. */
    boolean mayBeRerun() {
        return command.attempts() > 1 || (parent != null && parent.mayBeRerun());
    }

    boolean holds(String subject) {
        return command.subjects().contains(subject) || (parent != null && parent.holds(subject));
    }

    /** Ends it: as refused, as failed, or with neither as performed. */
    synchronized void end(@Nullable Reason refused, @Nullable Throwable failed) {
        ended = true;
        refusal = refused;
        failure = failed;
    }

    /** Returns what there is to commit, once it has ended. */
    synchronized Ending ending() {
        List<String> after = histories.values().stream()
                .flatMap(history -> Stream.ofNullable(history.unsequencedCommand()))
                .distinct()
                .toList();
        return new Ending(
                refusal,
                failure,
                secrets,
                events,
                new Commit(
                        records,
                        after,
                        List.copyOf(schedules),
                        List.copyOf(cancels),
                        Fields.bytes(command.fields()) + eventBytes));
    }

    private @Nullable String subject(@Nullable String named) {
        List<String> subjects = command.subjects();
        if (named != null && !subjects.contains(named)) {
            throw new IllegalArgumentException("The command " + command.type() + " holds " + subjects + ", and not \""
                    + named + "\". Add that to its subjects().");
        } else if (named == null && subjects.size() > 1) {
            throw new IllegalStateException("The command " + command.type() + " holds several subjects, " + subjects
                    + ". Say which one with context.on(subject).");
        }
        return named != null || subjects.isEmpty() ? named : subjects.get(0);
    }

    private int count() {
        return records.size() + schedules.size() + cancels.size();
    }

    /** What a command schedules and cancels counts against the limits on its events. */
    private void grow(String what, long bytes, SizeLimits limits) {
        checkRunning();
        limits.checkEvents(what, count() + 1, eventBytes + bytes);
        eventBytes += bytes;
    }

    /** How an attempt ended. */
    record Ending(
            @Nullable Reason refusal,
            @Nullable Throwable failure,
            List<String> secrets,
            List<Object> events,
            Commit commit) {}
}
