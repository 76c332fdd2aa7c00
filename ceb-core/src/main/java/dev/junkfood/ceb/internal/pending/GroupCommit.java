package dev.junkfood.ceb.internal.pending;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets concurrent writers share a round trip: whoever finds no write in flight, and no {@link WokenWriters}, sends
 * everyone's. A lone writer waits for nobody.
 */
final class GroupCommit<W> {
    private final Host host;
    private final WokenWriters woken;
    private final Function<List<W>, List<Boolean>> store;
    private List<Slot<W>> waiting = new ArrayList<>();
    private volatile boolean inFlight;

    GroupCommit(Host host, WokenWriters woken, Function<List<W>, List<Boolean>> store) {
        this.host = host;
        this.woken = woken;
        this.store = store;
        woken.whenNone(this::callLeader);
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
            slot.called = !inFlight && woken.count() == 0;
        }
        host.await(() -> slot.called, Host.FOREVER);
        if (!slot.done && !lead(slot)) {

            host.await(() -> slot.done, Host.FOREVER);
        }
        woken.resumed();
        Throwable failure = slot.failure;
        if (failure != null) {
            throw new StoreUnavailableException(String.valueOf(failure.getMessage()), failure);
        }
        return slot.applied;
    }

    /** Returns false if another leader has this write. No batch was in flight after it joined, so any later batch holds it. */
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
            // Those behind would otherwise sit through a second timeout before their own retries begin.
            batch.addAll(takeWaiting());
        }
        // The last of these to resume calls the next leader.
        woken.add(batch.size());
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

        boolean taken;
        volatile boolean done;

        boolean applied;

        @Nullable
        Throwable failure;

        Slot(W write) {
            this.write = write;
        }
    }
}
