package dev.junkfood.ceb.internal.health;

import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.KeyCheck;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.internal.subscription.StoredSubscriptions;
import dev.junkfood.ceb.internal.subscription.SubscriptionState;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.RecordQuery;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Asks the store how things stand. */
public final class HealthCheck {
    private final Store store;
    private final KeyCheck keys;
    private final Sequencer sequencer;
    private final PendingFindings pending;
    private final StoredSubscriptions subscriptions;
    private final StoreClock clock;
    private final Duration lease;

    public HealthCheck(
            Store store,
            KeyCheck keys,
            Sequencer sequencer,
            PendingFindings pending,
            StoredSubscriptions subscriptions,
            StoreClock clock,
            Duration lease) {
        this.store = store;
        this.keys = keys;
        this.sequencer = sequencer;
        this.pending = pending;
        this.subscriptions = subscriptions;
        this.clock = clock;
        this.lease = lease;
    }

    /**
     * Checks everything.
     *
     * @throws StoreUnavailableException if the store does not answer
     * @throws IllegalStateException if this node has stopped
     */
    public Result run() {
        keys.checkRunning();
        Instant now = clock.refresh();
        Map<PendingRow.State, Long> counts = new EnumMap<>(PendingRow.State.class);
        for (PendingRow.State state : EnumSet.complementOf(EnumSet.of(PendingRow.State.RUNNING))) {
            counts.put(state, store.pending().count(state));
        }
        // The positions first: read after the log's end, one might seem to be past it.
        List<SubscriptionState> states = subscriptions.states();
        long last = sequencer.refresh().lastPosition();
        List<Finding> findings = new ArrayList<>(pending.find(counts));
        states.forEach(state -> findings.addAll(SubscriptionFindings.of(state, last, now, lease, this::timeOf)));
        return new Result(
                counts, states.stream().map(state -> state.status(last, now)).toList(), List.copyOf(findings));
    }

    private Optional<Instant> timeOf(long position) {
        RecordQuery query = new RecordQuery(
                RecordKind.EVENT, Map.of(), new RecordQuery.Order("position", position - 1, position, false, 1));
        return store.ledger().query(query).stream().findFirst().map(event -> Documents.time(event, "created_at"));
    }

    /** The number of pending rows in each state, the subscriptions, and what has stopped moving. */
    public record Result(
            Map<PendingRow.State, Long> rows, List<SubscriptionStatus> subscriptions, List<Finding> findings) {}
}
