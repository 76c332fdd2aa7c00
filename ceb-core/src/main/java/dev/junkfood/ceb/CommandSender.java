package dev.junkfood.ceb;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.internal.document.Fields;
import dev.junkfood.ceb.internal.document.JsonWriter;
import dev.junkfood.ceb.internal.document.Times;
import dev.junkfood.ceb.internal.ledger.Records;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.queue.internal.Vault;
import dev.junkfood.ceb.queue.internal.Workers;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The bus's own command executors: save and perform, or save and queue. */
final class CommandSender {
    private static final int LONGEST_SUBJECT = 512;

    private final Node node;
    private final Messages messages;
    private final ThreadLocal<@Nullable Performance> current;
    private final Attempts attempts;
    private final Replays replays;
    private final Workers workers;
    private final Vault vault;
    private final Duration subjectWait;

    CommandSender(
            Node node,
            Messages messages,
            ThreadLocal<@Nullable Performance> current,
            Attempts attempts,
            Workers workers,
            Vault vault,
            Duration subjectWait) {
        this.node = node;
        this.messages = messages;
        this.current = current;
        this.attempts = attempts;
        this.replays = new Replays(node, messages);
        this.workers = workers;
        this.vault = vault;
        this.subjectWait = subjectWait;
    }

    static IllegalStateException needsKey(MessageClass<?> type) {
        return new IllegalStateException(
                "The command " + type.name + " has a sensitive field, so it can wait in the queue"
                        + " only encrypted. Give the bus a key with Bus.builder(...).encryptionKey(...).");
    }

    Outcome send(BaseCommand command, SendOptions options, boolean delayed) {
        MessageClass<BaseCommand> type = messages.commands.of(command.getClass());
        boolean queued = delayed || options.runAt().isPresent();
        String subject = subjectOf(type, command, options);
        Performance parent = current.get();
        if (parent != null && subject != null && !queued && parent.holds(subject)) {
            throw new IllegalStateException(
                    "The command " + type.name + " is sent from a command that holds its subject \"" + subject
                            + "\", so it would wait for itself. Send an event instead, or queue it with a time to run.");
        }
        Function<SendOptions, Outcome> send = settled -> {
            Fields record = record(type, subject, settled, parent);
            node.sequencer.makeRoom();
            return queued ? queue(type, command, subject, record, settled) : perform(type, command, record, settled);
        };
        if (parent == null || options.id().isPresent()) {
            return send.apply(options);
        }
        return sendOnceFor(parent, parent.keyOfNext(type.name, subject), options, send);
    }

    /** A rerun of the parent replays this send. A send that failed had no effect, so the rerun gets a new id for it. */
    private Outcome sendOnceFor(
            Performance parent, String key, SendOptions options, Function<SendOptions, Outcome> send) {
        for (int generation = 0; ; generation++) {
            String id = Ids.derive(parent.command(), generation + " " + key);
            boolean failedBefore = parent.mayBeRerun()
                    && node.patience
                            .insist(attempt -> node.records.findDurable(RecordKind.COMMAND, id))
                            .flatMap(Records.Found::command)
                            .filter(earlier -> earlier.status() == CommandStatus.FAILED
                                    || earlier.status() == CommandStatus.INTERRUPTED)
                            .isPresent();
            if (!failedBefore) {
                return send.apply(options.withId(id));
            }
        }
    }

    private Outcome perform(MessageClass<BaseCommand> type, BaseCommand command, Fields fields, SendOptions options) {
        CommandRecord record = finish(type, command, fields, CommandStatus.RUNNING);
        String subject = record.subject().orElse(null);
        long since = node.host.nanoTime();
        if (subject != null && !node.turns.take(subject, subjectWait.toNanos())) {
            node.patience.checkAfterWaitingSince(since);
            // What holds the subject may be this id's own first send, and then "nothing was saved" is not true.
            return options.id()
                    .flatMap(id -> node.patience.insist(attempt -> node.records.findDurable(RecordKind.COMMAND, id)))
                    .map(earlier -> replays.command(earlier, command, record))
                    .orElseThrow(() -> new SubjectBusyException(subject, subjectWait));
        }
        try {
            node.patience.checkAfterWaitingSince(since);
            Saver.Result saved = node.saver.save(
                    record.id(),
                    () -> node.rows.running(record),
                    options.id().isPresent(),
                    since + subjectWait.toNanos());
            return saved instanceof Saver.Saved held
                    ? attempt(held.row(), type, command)
                    : notSaved(saved, command, record);
        } finally {
            if (subject != null) {
                node.turns.end(subject);
            }
        }
    }

    private Outcome attempt(PendingRow held, MessageClass<BaseCommand> type, BaseCommand command) {
        Attempts.Result result;
        node.leases.hold(held);
        try {
            result = attempts.make(held, type, () -> command);
        } finally {
            node.leases.release(held);
        }
        if (!result.committed()) {
            throw new CommandFailedException(
                    held.id(), CommandStatus.INTERRUPTED, Leases.INTERRUPTED, result.failure());
        } else if (result.failure() instanceof Error error) {
            throw error;
        } else if (result.failure() instanceof RuntimeException exception) {
            throw exception;
        }
        return Outcome.recorded(
                command, new CommandReport(result.command(), result.row().events()), result::events);
    }

    private Outcome queue(
            MessageClass<BaseCommand> type,
            BaseCommand command,
            @Nullable String subject,
            Fields fields,
            SendOptions options) {
        if (type.shape.hasSensitive() && !vault.hasKey()) {
            throw needsKey(type);
        }
        // A place in a subject's queue is compared across nodes, so it takes the store's own word for the time.
        Instant now = subject == null ? node.clock.now() : node.patience.insist(attempt -> node.clock.refresh());
        Instant due =
                options.runAt().filter(now::isBefore).map(Times::roundedUp).orElse(now);
        CommandRecord record = finish(type, command, fields.put("run_at", due), CommandStatus.QUEUED);
        String sealed = type.shape.hasSensitive() ? seal(type, command, record.id()) : null;
        long deadline = node.patience.deadline();
        Saver.Result saved = node.saver.save(
                record.id(),
                () -> node.rows.queued(record, due, sealed),
                options.id().isPresent(),
                deadline);
        workers.expect(due);
        return saved instanceof Saver.Saved
                ? Outcome.recorded(command, new CommandReport(record, List.of()), List::of)
                : notSaved(saved, command, record);
    }

    private String seal(MessageClass<BaseCommand> type, BaseCommand command, String id) {
        Map<String, Object> data = type.shape.dataWithSecrets(command);
        messages.limits.checkCommand(type.name, JsonWriter.json(data).getBytes(UTF_8).length);
        return vault.seal(id, data);
    }

    private Outcome notSaved(Saver.Result result, BaseCommand command, CommandRecord record) {
        if (result instanceof Saver.Repeated repeated) {
            return replays.command(repeated.earlier(), command, record);
        }
        throw record.subject()
                .<BusException>map(subject -> new SubjectBusyException(subject, subjectWait))
                .orElseGet(() -> new StillRunningException(record.id()));
    }

    private Fields record(
            MessageClass<BaseCommand> type,
            @Nullable String subject,
            SendOptions options,
            @Nullable Performance parent) {
        Instant now = messages.now();
        return type.record(
                        messages.idFor(options, now), now, parent == null ? options : options.under(parent.command()))
                .put("causation_id", parent == null ? null : parent.command().id())
                .put("subject", subject)
                .put("expected_version", options.expectedVersion().orElse(null));
    }

    private CommandRecord finish(
            MessageClass<BaseCommand> type, BaseCommand command, Fields fields, CommandStatus status) {
        Map<String, Object> record = fields.put("status", status.toString())
                .put("data", type.shape.data(command))
                .build();
        messages.limits.checkCommand(type.name, Fields.bytes(record));
        return new CommandRecord(record);
    }

    private static @Nullable String subjectOf(
            MessageClass<BaseCommand> type, BaseCommand command, SendOptions options) {
        String subject = command.subject();
        if (subject == null && options.expectedVersion().isPresent()) {
            throw new InvalidSubjectException(
                    "The command " + type.name
                            + " names no subject, so it has no version to expect. Override subject(), or leave the version out.");
        }
        try {
            return subject == null ? null : SendOptions.checked("subject of " + type.name, subject, LONGEST_SUBJECT);
        } catch (IllegalArgumentException e) {
            throw new InvalidSubjectException(String.valueOf(e.getMessage()));
        }
    }
}
