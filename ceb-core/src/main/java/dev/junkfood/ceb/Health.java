package dev.junkfood.ceb;

import dev.junkfood.ceb.internal.subscription.Subscribers;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** How a bus and its store are doing, at one moment. Immutable. While the bus is down, every figure is 0. */
public final class Health {
    private final @Nullable String down;
    private final Map<PendingRow.State, Long> rows;
    private final List<SubscriptionStatus> subscriptions;

    private Health(@Nullable String down, Map<PendingRow.State, Long> rows, List<SubscriptionStatus> subscriptions) {
        this.down = down;
        this.rows = rows;
        this.subscriptions = subscriptions;
    }

    static Health down(String reason) {
        return new Health(reason, Map.of(), List.of());
    }

    static Health check(PendingRows pending, Subscribers subscribers) {
        try {
            Map<PendingRow.State, Long> rows = new EnumMap<>(PendingRow.State.class);
            for (PendingRow.State state : EnumSet.complementOf(EnumSet.of(PendingRow.State.RUNNING))) {
                rows.put(state, pending.count(state));
            }
            return new Health(null, rows, subscribers.listNow());
        } catch (RuntimeException e) {
            return down(String.valueOf(e.getMessage()));
        }
    }

    /** Returns whether the bus is open and its store answers. */
    public boolean isUp() {
        return down == null;
    }

    /** Returns what an operator should look at: why it is down, dead letters, rows set aside, stuck subscriptions. */
    public List<String> problems() {
        List<String> problems = new ArrayList<>();
        if (down != null) {
            problems.add(down);
        }
        if (deadLetters() > 0) {
            problems.add("Dead letters wait to be retried or discarded: " + deadLetters() + ".");
        }
        if (setAside() > 0) {
            problems.add("Pending rows are set aside as damaged or wrongly signed: " + setAside() + ".");
        }
        for (SubscriptionStatus status : subscriptions) {
            if (status.attempts() > 0) {
                problems.add("The subscription \"" + status.name() + "\" is blocked after position " + status.position()
                        + ".");
            }
            if (!status.parked().isEmpty()) {
                problems.add("The subscription \"" + status.name() + "\" has parked events: "
                        + status.parked().size() + ".");
            }
        }
        return List.copyOf(problems);
    }

    /** Returns how many commits, of all nodes, wait for the sequencer. */
    public long unsequenced() {
        return count(PendingRow.State.FINISHED);
    }

    /** Returns how many commands wait for a worker. */
    public long queued() {
        return count(PendingRow.State.QUEUED);
    }

    /** Returns how many commands are out of attempts. */
    public long deadLetters() {
        return count(PendingRow.State.DEAD);
    }

    /** Returns how many pending rows are set aside as damaged or wrongly signed. */
    public long setAside() {
        return count(PendingRow.State.SET_ASIDE);
    }

    /** Returns every subscription in the store. */
    public List<SubscriptionStatus> subscriptions() {
        return subscriptions;
    }

    @Override
    public String toString() {
        return (isUp() ? "up" : "down") + (problems().isEmpty() ? "" : ": " + String.join(" ", problems()));
    }

    private long count(PendingRow.State state) {
        return rows.getOrDefault(state, 0L);
    }
}
