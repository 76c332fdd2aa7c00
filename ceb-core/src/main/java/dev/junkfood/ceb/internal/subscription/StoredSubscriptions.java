package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.document.Documents;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.LedgerEndReader;
import dev.junkfood.ceb.internal.pending.OperatorActions;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.SubscriptionRows;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import dev.junkfood.ceb.subscription.Subscriptions;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The operator's view of the subscriptions: those in the store, and those that this node keeps in memory. */
public final class StoredSubscriptions implements Subscriptions {
    private static final Reason SKIPPED =
            new Reason("Skipped", "An operator let the subscription go on without this event.");

    private final SubscriptionRows rows;
    private final Subscribers local;
    private final LedgerEndReader ledgerEnd;
    private final StoreClock clock;
    private final OperatorActions actions;

    public StoredSubscriptions(
            SubscriptionRows rows,
            Subscribers local,
            LedgerEndReader ledgerEnd,
            StoreClock clock,
            OperatorActions actions) {
        this.rows = rows;
        this.local = local;
        this.ledgerEnd = ledgerEnd;
        this.clock = clock;
        this.actions = actions;
    }

    /** Returns their states, by name. */
    public List<SubscriptionState> states() {
        Map<String, SubscriptionState> byName = new TreeMap<>();
        local.runners().forEach(runner -> byName.put(runner.name(), runner.row().last()));
        rows.all().stream()
                .map(SubscriptionState::new)
                .filter(state -> !state.isRemoved())
                .forEach(state -> byName.put(state.name(), state));
        return List.copyOf(byName.values());
    }

    @Override
    public List<SubscriptionStatus> list() {
        long last = ledgerEnd.current().lastPosition();
        return states().stream().map(state -> state.status(last, clock.now())).toList();
    }

    @Override
    public boolean retryParked(String subscription, String eventId, String origin) {
        return changeParked("ceb.parked_event_retry", subscription, eventId, origin, state -> {
            ParkedEvent event = state.parked(eventId).orElseThrow();
            return state.parking(
                    new ParkedEvent(eventId, event.position(), event.type(), event.attempts(), event.error(), true));
        });
    }

    @Override
    public boolean discardParked(String subscription, String eventId, String origin) {
        return changeParked(
                "ceb.parked_event_discard", subscription, eventId, origin, state -> state.unparking(eventId));
    }

    @Override
    public boolean resume(String subscription, String origin) {
        SubscriptionState seen = row(subscription).map(SubscriptionRow::last).orElse(null);
        Optional<Stall> stall = seen == null ? Optional.empty() : seen.stall();
        Map<String, Object> data = new TreeMap<>(Map.of("subscription", subscription));
        stall.ifPresent(at -> data.put("from", at.kind().stored()));
        stall.map(Stall::eventId).filter(id -> !id.isEmpty()).ifPresent(id -> data.put("event_id", id));
        // The record names what was skipped, so the change is made only if that is still what stops it.
        return change(
                "ceb.subscription_resume",
                data,
                origin,
                state -> state.stall().equals(stall)
                        && (stall.isPresent() || !state.missed(clock.now()).isEmpty()),
                state -> stall.map(at -> past(at, state).released())
                        .orElseGet(() -> state.forgetting(state.missed(clock.now()))));
    }

    @Override
    public boolean reset(String subscription, String origin) {
        return change(
                "ceb.subscription_reset",
                Map.of("subscription", subscription),
                origin,
                any -> true,
                SubscriptionState::reset);
    }

    @Override
    public boolean remove(String subscription, String origin) {
        if (row(subscription).filter(row -> isInUse(row.last())).isPresent()) {
            throw new IllegalStateException(
                    "The subscription \"" + subscription + "\" is still running on some node. Take it out of the"
                            + " code, stop the nodes that run it, and remove it then.");
        }
        return change(
                "ceb.subscription_remove",
                Map.of("subscription", subscription),
                origin,
                state -> !isInUse(state),
                SubscriptionState::removed);
    }

    /** Erases the messages of the errors that these events caused, since a handler may have quoted their data. */
    public void eraseErrorsOf(Set<String> eventIds) {
        for (SubscriptionState stored : states()) {
            if (stored.withoutErrorsOf(eventIds).isPresent()) {
                row(stored.name())
                        .ifPresent(row -> row.change(
                                state -> state.withoutErrorsOf(eventIds).isPresent(),
                                state -> state.withoutErrorsOf(eventIds).orElseThrow()));
                local.runner(stored.name()).ifPresent(SubscriptionRunner::refresh);
            }
        }
    }

    private boolean isInUse(SubscriptionState state) {
        return state.lastRunning().isAfter(clock.now());
    }

    private static SubscriptionState past(Stall stall, SubscriptionState state) {
        return switch (stall.kind()) {
            case FAILING, HUNG ->
                state.at(stall.eventPosition())
                        .parking(new ParkedEvent(
                                stall.eventId(),
                                stall.eventPosition(),
                                stall.eventType(),
                                Math.max(1, state.attempts()),
                                state.error().orElse(SKIPPED),
                                false));
            case WAITING ->
                state.at(state.position())
                        .ignoring(Stream.concat(state.ignored().stream(), Stream.of(stall.eventType()))
                                .distinct()
                                .toList());
            case RESETTING -> state.resetDone();
            case PAST_END -> state.at(stall.eventPosition());
        };
    }

    private boolean changeParked(
            String type, String name, String eventId, String origin, UnaryOperator<SubscriptionState> change) {
        Map<String, Object> data = new TreeMap<>(Map.of("subscription", name, "event_id", eventId));
        return change(type, data, origin, state -> state.parked(eventId).isPresent(), change);
    }

    private boolean change(
            String type,
            Map<String, Object> data,
            String origin,
            Predicate<SubscriptionState> condition,
            UnaryOperator<SubscriptionState> change) {
        String name = Documents.text(data, "subscription");
        return actions.record(type, data, origin, null, () -> {
            boolean changed =
                    row(name).filter(row -> row.change(condition, change)).isPresent();
            local.runner(name).ifPresent(SubscriptionRunner::refresh);
            return changed;
        });
    }

    private Optional<SubscriptionRow> row(String name) {
        return rows.find(name)
                .map(SubscriptionState::new)
                .filter(state -> !state.isRemoved())
                .map(state -> new SubscriptionRow(rows, state))
                .or(() -> local.runner(name).map(SubscriptionRunner::row));
    }
}
