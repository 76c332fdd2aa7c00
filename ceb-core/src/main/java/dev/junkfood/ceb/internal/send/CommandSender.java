package dev.junkfood.ceb.internal.send;

import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.RemainingLocks;
import dev.junkfood.ceb.internal.pending.Saver;
import dev.junkfood.ceb.internal.subject.SubjectLocks;
import dev.junkfood.ceb.store.CommandRecord;
import java.time.Duration;

/** The steps of a send, in order: make the record, lock the subjects, save, perform and commit. */
public final class CommandSender {
    private final CommandRecords records;
    private final NestedSends nested;
    private final Enqueuer enqueuer;
    private final SubjectLocks locks;
    private final Saver saver;
    private final RemainingLocks remainingLocks;
    private final Leases leases;
    private final AttemptRunner attempts;
    private final Replays replays;
    private final Duration subjectWait;

    public CommandSender(
            CommandRecords records,
            NestedSends nested,
            Enqueuer enqueuer,
            SubjectLocks locks,
            Saver saver,
            RemainingLocks remainingLocks,
            Leases leases,
            AttemptRunner attempts,
            Replays replays,
            Duration subjectWait) {
        this.records = records;
        this.nested = nested;
        this.enqueuer = enqueuer;
        this.locks = locks;
        this.saver = saver;
        this.remainingLocks = remainingLocks;
        this.leases = leases;
        this.attempts = attempts;
        this.replays = replays;
        this.subjectWait = subjectWait;
    }

    public SendResult send(CommandRequest given) {
        records.checkSubjects(given);
        CommandRequest request = nested.withDerivedId(given);
        if (request.queued()) {
            return nested.run(request, () -> enqueuer.enqueue(request));
        }
        CommandRecord record = records.of(request, null);
        return nested.run(request, () -> performNow(request, record));
    }

    /** Adds a command to the commit of the attempt that is its parent. */
    public SendResult schedule(CommandRequest request) {
        records.checkSubjects(request);
        return enqueuer.schedule(request);
    }

    /** Adds the withdrawal of a queued command to an attempt's commit. */
    public void cancel(String id, Attempt attempt) {
        enqueuer.cancel(id, attempt);
    }

    private SendResult performNow(CommandRequest request, CommandRecord record) {
        saver.makeRoom(); // Precaution: raise the format first.
        if (request.needsFormatTwo()) {
            saver.raiseFormat();
        }
        try (SubjectLocks.Lock lock = locks.tryLock(request.subjects(), subjectWait.toNanos())) {
            if (!lock.isHeld()) {
                return replays.afterLockTimeout(request, record);
            }
            Saver.Result result = remainingLocks.take(
                    saver.saveRunning(record, request.hasGivenId(), lock.deadline()), lock.deadline());
            if (!(result instanceof Saver.Saved saved)) {
                return replays.notSaved(result, request, record);
            }
            return leases.holding(saved.row(), () -> {
                Attempt attempt = attempts.perform(
                        saved.row(), request.type(), request::command, request.parent(), request.firstSend());
                return attempts.answer(attempts.commit(attempt));
            });
        }
    }
}
