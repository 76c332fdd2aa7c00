package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets concurrent writers share a round trip: whoever finds no write in flight, and no {@link Stragglers}, sends
 * everyone's. A lone writer waits for nobody. The lane is never kept for a thread that is not running: of those who may
 * lead, the first to get a processor does.
 */
final class GroupCommit<W> {
    private final Host host;
    private final Stragglers stragglers;
    private final Function<List<W>, List<Boolean>> store;
    private List<Slot<W>> waiting = new ArrayList<>();
    private volatile boolean inFlight;

    GroupCommit(Host host, Stragglers stragglers, Function<List<W>, List<Boolean>> store) {
        this.host = host;
        this.stragglers = stragglers;
        this.store = store;
        stragglers.whenNone(this::callLeader);
    }

    /**
     * Returns what the store said of this write.
     *
     * @throws StoreUnavailableException if the batch failed in any way, so that each writer tries again alone and one
     *     bad write harms no other
     */
    boolean write(W write) {
        Slot<W> slot = new Slot<>(write);
        synchronized (this) {
            waiting.add(slot);
            slot.called = !inFlight && stragglers.count() == 0;
        }
        if (!slot.called) {
            host.linger(() -> slot.called || hasWaitedEnough(slot));
            host.await(() -> slot.called, Host.FOREVER);
        }
        if (!slot.done && !lead(slot)) {
            host.linger(() -> slot.done);
            host.await(() -> slot.done, Host.FOREVER);
        }
        stragglers.resumed();
        Throwable failure = slot.failure;
        if (failure != null) {
            throw new StoreUnavailableException(String.valueOf(failure.getMessage()), failure);
        }
        return slot.applied;
    }

    /** A lingering writer calls itself if the lane is free and no straggler has resumed since its last look. */
    private boolean hasWaitedEnough(Slot<W> slot) {
        if (inFlight || slot.taken) {
            return false;
        }
        int left = stragglers.count();
        if (left == 0 || left == slot.stragglersSeen) {
            slot.called = true;
        }
        slot.stragglersSeen = left;
        return slot.called;
    }

    /** Returns false if another leader has this write. The lane was free after it joined, so any later batch holds it. */
    private boolean lead(Slot<W> slot) {
        List<Slot<W>> batch;
        synchronized (this) {
            if (slot.taken) {
                return false;
            }
            inFlight = true;
            batch = takeWaiting();
        }
        send(batch);
        return true;
    }

    private void send(List<Slot<W>> batch) {
        Throwable failure = null;
        try {
            List<W> writes = new ArrayList<>(batch.size());
            batch.forEach(slot -> writes.add(slot.write));
            List<Boolean> results = store.apply(writes);
            for (int i = 0; i < batch.size(); i++) {
                batch.get(i).applied = results.get(i);
            }
        } catch (RuntimeException | Error e) {
            failure = e;
            // Those behind would otherwise sit through a second timeout before their own patience counts.
            batch.addAll(takeWaiting());
        }
        // The last of these to resume calls the next leader.
        stragglers.add(batch.size());
        inFlight = false;
        for (Slot<W> slot : batch) {
            slot.failure = failure;
            slot.done = true;
            call(slot);
        }
    }

    private void callLeader() {
        Slot<W> leader;
        synchronized (this) {
            if (inFlight || waiting.isEmpty()) {
                return;
            }
            leader = waiting.get(0);
        }
        call(leader);
    }

    private synchronized List<Slot<W>> takeWaiting() {
        List<Slot<W>> batch = waiting;
        waiting = new ArrayList<>();
        batch.forEach(slot -> slot.taken = true);
        return batch;
    }

    private void call(Slot<W> slot) {
        slot.called = true;
        host.unpark(slot.thread);
    }

    /** One writer's place in a batch. The write to {@code done} publishes its answer. */
    private static final class Slot<W> {
        final W write;
        final Thread thread = Thread.currentThread();

        /** Whether it may lead, or is done. */
        volatile boolean called;

        volatile boolean taken;
        volatile boolean done;
        int stragglersSeen;
        boolean applied;

        @Nullable
        Throwable failure;

        Slot(W write) {
            this.write = write;
        }
    }
}
