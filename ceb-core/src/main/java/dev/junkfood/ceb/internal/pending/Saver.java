package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Batcher;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.WokenCallers;
import dev.junkfood.ceb.internal.ledger.KeyCheck;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.MessageRecord;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

/** The first write of a send: inserts a row, or finds out who has its id. */
public final class Saver {
    private static final long FIRST_PAUSE = TimeUnit.MILLISECONDS.toNanos(1);
    private static final long LONGEST_PAUSE = TimeUnit.MILLISECONDS.toNanos(16);

    private final PendingRows pending;
    private final RecordFinder records;
    private final Host host;
    private final boolean remote;
    private final Retrier retrier;
    private final RowFactory rows;
    private final Sequencer sequencer;
    private final KeyCheck keys;
    private final UnconfirmedWrites unconfirmed;
    private final Batcher<PendingRow, Boolean> inserts;

    public Saver(
            Store store,
            Host host,
            Retrier retrier,
            RowFactory rows,
            Sequencer sequencer,
            KeyCheck keys,
            UnconfirmedWrites unconfirmed,
            WokenCallers woken) {
        this.unconfirmed = unconfirmed;
        this.rows = rows;
        this.sequencer = sequencer;
        this.keys = keys;
        this.pending = store.pending();
        this.records = new RecordFinder(store);
        this.host = host;
        this.remote = store.isRemote();
        this.retrier = retrier;
        this.inserts = new Batcher<>(host, woken, pending::insert);
    }

    /**
     * Holds a sender back while this node's commits are too far ahead of the ledger.
     *
     * @throws IllegalStateException if this node has stopped for want of the right key
     */
    public void makeRoom() {
        keys.checkRunning();
        sequencer.makeRoom();
    }

    /** Makes sure that the store has the format for several subjects, scheduling and erasure. */
    public void raiseFormat() {
        sequencer.raiseFormat();
    }

    /** As {@link #raiseFormat}, from inside {@code perform}. */
    public void raiseFormatThroughOutage() {
        retrier.retryThroughOutage(() -> {
            raiseFormat();
            return true;
        });
    }

    /**
     * Saves a command that the caller is about to perform, waiting until the deadline for its subject. If it has several and
     * they are not all free, the row holds only the first: see {@link RemainingLocks}.
     */
    public Result saveRunning(CommandRecord command, boolean callersId, long deadline) {
        AtomicBoolean firstTry = new AtomicBoolean(true);
        return save(command.id(), () -> rows.running(command, firstTry.getAndSet(false)), callersId, deadline);
    }

    public Result saveQueued(QueuedCommand command, boolean callersId) {
        return save(command.record().id(), () -> rows.queued(command), callersId, retrier.deadline());
    }

    /** Saves a queued command that the caller performs at once. If the caller dies, a worker takes it. */
    public Result saveClaimed(QueuedCommand command) {
        return save(command.record().id(), () -> rows.claimed(rows.queued(command)), false, retrier.deadline());
    }

    /** Takes the id of an event that is sent outside any command. */
    public Result reserve(String eventId, boolean callersId) {
        return save(eventId, () -> rows.reserved(eventId), callersId, retrier.deadline());
    }

    /**
     * Saves a row, waiting until the deadline for its subject.
     *
     * @param fresh makes the row anew for each attempt, so that an insert which lands late has a token that no commit
     *     names
     * @param callersId whether the id may have been used before
     */
    private Result save(String id, Supplier<PendingRow> fresh, boolean callersId, long deadline) {

        Saving saving = new Saving(fresh, callersId);
        try {
            unconfirmed.checkRoom();
            for (long pause = FIRST_PAUSE; ; pause = Math.min(pause * 2, LONGEST_PAUSE)) {
                Result result = retrier.retry(saving::attempt);
                if (!(result instanceof Busy)) {
                    return result;
                }
                if (host.nanoTime() - deadline >= 0) {
                    break;
                }
                host.pause(pause);
            }
        } catch (StoreUnavailableException e) {
            throw new FateUnknownException(id, e);
        } finally {
            if (!saving.inDoubt.isEmpty()) {
                unconfirmed.abandon(id, saving.inDoubt);
            }
        }
        if (!saving.inDoubt.isEmpty()) {
            throw new FateUnknownException(id, null);
        }
        return new Busy();
    }

    /** What came of saving. */
    public sealed interface Result {}

    /** The row is stored, and the caller holds it. */
    public record Saved(PendingRow row) implements Result {}

    /** The id was taken. */
    public record Repeated(RecordFinder.Found earlier) implements Result {}

    /** Another row held the subject all the while. Nothing was stored. */
    public record Busy() implements Result {}

    private final class Saving {
        private final Supplier<PendingRow> fresh;
        private final boolean callersId;
        private final List<String> inDoubt = new ArrayList<>(0);

        Saving(Supplier<PendingRow> fresh, boolean callersId) {
            this.fresh = fresh;
            this.callersId = callersId;
        }

        Result attempt(int number) {
            PendingRow row = fresh.get();
            boolean mayBeKnown = callersId || !inDoubt.isEmpty();
            boolean shared = number == 0 && remote;
            try {
                if ((shared ? inserts.call(row) : pending.insert(List.of(row)).get(0)) || adopt(row)) {
                    // Precaution: check a send for a returned id.
                    if (mayBeKnown) {
                        return unlessSequenced(row);
                    }
                    return new Saved(row);
                }
            } catch (StoreUnavailableException e) {
                inDoubt.add(row.token());
                throw e;
            }
            if (!mayBeKnown) {
                return new Busy();
            }
            RecordFinder.Found earlier =
                    records.findDurable(RecordFinder.kindOf(row), row.id()).orElse(null);
            if (earlier instanceof RecordFinder.Pending first && unconfirmed.settle(first.row())) {
                return attempt(number + 1);
            }
            if (earlier == null || (earlier instanceof RecordFinder.Pending late && isOwn(late.row()))) {
                return new Busy();
            }
            return new Repeated(earlier);
        }

        /** If the row in the way is an earlier attempt of this send, takes it over with an acknowledged write. */
        private boolean adopt(PendingRow row) {
            if (inDoubt.isEmpty()) {
                return false;
            }
            PendingRow earlier = records.row(row.id()).filter(this::isOwn).orElse(null);
            return earlier != null && pending.update(List.of(new PendingRows.Change(earlier, row, false))) == 1;
        }

        private boolean isOwn(PendingRow stored) {
            return inDoubt.contains(stored.fields().get("token"));
        }

        /** The insert also succeeds once the id's first row has been sequenced and deleted. */
        private Result unlessSequenced(PendingRow row) {
            MessageRecord earlier =
                    records.sequenced(RecordFinder.kindOf(row), row.id()).orElse(null);
            if (earlier == null) {
                return new Saved(row);
            }
            pending.delete(List.of(row));
            return new Repeated(new RecordFinder.Sequenced(earlier));
        }
    }
}
