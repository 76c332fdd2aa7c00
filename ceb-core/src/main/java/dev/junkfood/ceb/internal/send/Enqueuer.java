package dev.junkfood.ceb.internal.send;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.internal.document.Times;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.message.Metadata;
import dev.junkfood.ceb.internal.message.SizeLimits;
import dev.junkfood.ceb.internal.pending.QueuedCommand;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.internal.queue.QueueCipher;
import dev.junkfood.ceb.internal.queue.Workers;
import dev.junkfood.ceb.store.CommandRecord;
import java.time.Instant;
import java.util.List;

/** Saves a command for a worker to perform: now, or with the commit of the command that schedules it. */
public final class Enqueuer {
    private final CommandRecords records;
    private final SizeLimits limits;
    private final QueueCipher cipher;
    private final StoreClock clock;
    private final Retrier retrier;
    private final Saver saver;
    private final Workers workers;
    private final Replays replays;

    public Enqueuer(
            CommandRecords records,
            SizeLimits limits,
            QueueCipher cipher,
            StoreClock clock,
            Retrier retrier,
            Saver saver,
            Workers workers,
            Replays replays) {
        this.records = records;
        this.limits = limits;
        this.cipher = cipher;
        this.clock = clock;
        this.retrier = retrier;
        this.saver = saver;
        this.workers = workers;
        this.replays = replays;
    }

    /**
     * Checks that commands of a class can be queued.
     *
     * @throws IllegalStateException if it has a sensitive field and there is no key
     */
    public static void requireKey(MessageClass<?> type, QueueCipher cipher) {
        if (type.mapper.hasSensitive() && !cipher.hasKey()) {
            throw new IllegalStateException(
                    "The command " + type.name + " has a sensitive field, so it can wait in the queue"
                            + " only encrypted. Give the bus a key with Bus.builder(...).encryptionKey(...).");
        }
    }

    SendResult enqueue(CommandRequest request) {
        saver.makeRoom();
        QueuedCommand queued = prepare(request);
        if (request.needsFormatTwo()) {
            saver.raiseFormat();
        }
        Saver.Result result = saver.saveQueued(queued, request.hasGivenId());
        workers.expect(queued.due());
        return result instanceof Saver.Saved ? answer(queued) : replays.notSaved(result, request, queued.record());
    }

    SendResult schedule(CommandRequest request) {
        Attempt parent = requireNonNull(request.parent());
        if (request.hasGivenId()) {
            throw new IllegalArgumentException("The scheduled command " + request.type().name
                    + " cannot have a caller's id. Give the id to the command that schedules it.");
        }
        CommandRequest identified = request.withId(parent.nextScheduledId(), null);
        QueuedCommand queued = retrier.retryThroughOutage(() -> prepare(identified));
        saver.raiseFormatThroughOutage();
        parent.schedule(queued, limits);
        return answer(queued);
    }

    void cancel(String id, Attempt attempt) {
        Metadata.checked("id to cancel", id, 256);
        attempt.checkRunning();
        saver.raiseFormatThroughOutage();
        attempt.cancel(id, limits);
    }

    private QueuedCommand prepare(CommandRequest request) {
        requireKey(request.type(), cipher);
        // A place in a subject's queue is compared across nodes, so it takes the store's own word for the time.
        Instant now = request.subjects().isEmpty() ? clock.now() : retrier.retry(attempt -> clock.refresh());
        Instant runAt = request.metadata().runAt();
        CommandRecord record = records.of(request, runAt != null && now.isBefore(runAt) ? Times.roundedUp(runAt) : now);
        return new QueuedCommand(
                record,
                request.type().mapper.hasSensitive()
                        ? cipher.seal(record.id(), records.dataWithSecrets(request))
                        : null);
    }

    private static SendResult answer(QueuedCommand queued) {
        return new SendResult(new CommandReport(queued.record(), List.of()), List::of);
    }
}
