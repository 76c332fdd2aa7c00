package dev.junkfood.ceb.internal.host;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Lets concurrent callers share a round trip: whoever finds room for one, and no {@link WokenCallers}, sends everyone's
 * requests. A lone caller waits for nobody, and a request is never answered by a round trip that began before it was made.
 */
public final class Batcher<Q, A> {
    private static final int MOST_BATCHES_IN_FLIGHT = 2;

    private final Host host;
    private final WokenCallers woken;
    private final Function<List<Q>, List<A>> store;
    private List<Slot<Q, A>> waiting = new ArrayList<>();
    private int batchesInFlight;
    private int requestsInFlight;

    /** {@code store} gives an answer for each request. */
    public Batcher(Host host, WokenCallers woken, Function<List<Q>, List<A>> store) {
        this.host = host;
        this.woken = woken;
        this.store = store;
        woken.whenNone(this::wakeLeader);
    }

    /**
     * Returns the store's answer to this request.
     *
     * @throws StoreUnavailableException if the batch failed in any way, so that each caller tries again alone and one bad
     *     request harms no other
     */
    public A call(Q request) {
        Slot<Q, A> slot = new Slot<>(request);
        synchronized (this) {
            waiting.add(slot);
            slot.awake = hasRoom() && woken.count() == 0;
        }
        host.await(() -> slot.awake, Host.FOREVER);
        if (!slot.done && !lead(slot)) {
            host.await(() -> slot.done, Host.FOREVER);
        }
        woken.resumed();
        Throwable failure = slot.failure;
        if (failure != null) {
            throw new StoreUnavailableException(String.valueOf(failure.getMessage()), failure);
        }
        return requireNonNull(slot.answer);
    }

    /**
     * A server applies a batch on one thread, so a second batch uses a second core. It goes only once it is as large as the
     * first, which keeps batches from becoming small.
     */
    private synchronized boolean hasRoom() {
        return batchesInFlight < MOST_BATCHES_IN_FLIGHT && waiting.size() >= requestsInFlight;
    }

    /** Returns false if another leader has this request. */
    private boolean lead(Slot<Q, A> slot) {
        List<Slot<Q, A>> batch;
        synchronized (this) {
            if (slot.taken) {
                return false;
            }
            batch = takeWaiting();
            batchesInFlight++;
            requestsInFlight += batch.size();
        }
        send(batch);
        return true;
    }

    private void send(List<Slot<Q, A>> batch) {
        int sent = batch.size();
        Throwable failure = null;
        try {
            List<Q> requests = new ArrayList<>(sent);
            batch.forEach(slot -> requests.add(slot.request));
            List<A> answers = store.apply(requests);
            for (int i = 0; i < sent; i++) {
                batch.get(i).answer = answers.get(i);
            }
        } catch (RuntimeException | Error e) {
            failure = e;
            // Those behind would otherwise sit through a second timeout before their own retries begin.
            batch.addAll(takeWaiting());
        }
        // The last of these to resume wakes the next leader.
        woken.add(batch.size());
        synchronized (this) {
            batchesInFlight--;
            requestsInFlight -= sent;
        }
        for (Slot<Q, A> slot : batch) {
            slot.failure = failure;
            slot.done = true;
            wake(slot);
        }
    }

    private void wakeLeader() {
        Slot<Q, A> leader;
        synchronized (this) {
            if (waiting.isEmpty() || !hasRoom()) {
                return;
            }
            leader = waiting.get(0);
        }
        wake(leader);
    }

    private synchronized List<Slot<Q, A>> takeWaiting() {
        List<Slot<Q, A>> batch = waiting;
        waiting = new ArrayList<>();
        batch.forEach(slot -> slot.taken = true);
        return batch;
    }

    private void wake(Slot<Q, A> slot) {
        slot.awake = true;
        host.unpark(slot.thread);
    }

    /** One caller's place in a batch. The write to {@code done} publishes its answer. */
    private static final class Slot<Q, A> {
        final Q request;
        final Thread thread = Thread.currentThread();
        /** Whether it may lead, or is done. */
        volatile boolean awake;

        boolean taken;
        volatile boolean done;

        @Nullable
        A answer;

        @Nullable
        Throwable failure;

        Slot(Q request) {
            this.request = request;
        }
    }
}
