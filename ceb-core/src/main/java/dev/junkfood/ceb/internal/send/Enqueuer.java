package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.audit.CommandReport;
import dev.junkfood.ceb.internal.document.Times;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.message.MessageClass;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.internal.queue.QueueCipher;
import dev.junkfood.ceb.internal.queue.Workers;
import dev.junkfood.ceb.store.CommandRecord;
import java.time.Instant;
import java.util.List;

/** Saves a command for a worker to perform. */
public final class Enqueuer {
    private final CommandRecords records;
    private final QueueCipher cipher;
    private final StoreClock clock;
    private final Retrier retrier;
    private final Saver saver;
    private final Workers workers;
    private final Replays replays;

    public Enqueuer(
            CommandRecords records,
            QueueCipher cipher,
            StoreClock clock,
            Retrier retrier,
            Saver saver,
            Workers workers,
            Replays replays) {
        this.records = records;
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
        requireKey(request.type(), cipher);
        saver.makeRoom();
        // A place in a subject's queue is compared across nodes, so it takes the store's own word for the time.
        Instant now = request.subject() == null ? clock.now() : retrier.retry(attempt -> clock.refresh());
        Instant runAt = request.metadata().runAt();
        Instant due = runAt != null && now.isBefore(runAt) ? Times.roundedUp(runAt) : now;
        CommandRecord record = records.of(request, due);
        String sealed = request.type().mapper.hasSensitive()
                ? cipher.seal(record.id(), records.dataWithSecrets(request))
                : null;
        Saver.Result result = saver.saveQueued(record, sealed, request.hasGivenId());
        workers.expect(due);
        return result instanceof Saver.Saved
                ? new SendResult(new CommandReport(record, List.of()), List::of)
                : replays.notSaved(result, request, record);
    }
}
