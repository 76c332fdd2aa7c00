package dev.junkfood.ceb.internal.health;

import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.internal.subscription.Stall;
import dev.junkfood.ceb.internal.subscription.SubscriptionState;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;

/** Says why a subscription has stopped moving. */
final class SubscriptionFindings {
    private final SubscriptionState state;
    private final Instant now;
    private final List<Finding> findings = new ArrayList<>();

    private SubscriptionFindings(SubscriptionState state, Instant now) {
        this.state = state;
        this.now = now;
    }

    /** {@code timeOf} gives the time at which the event at a position was sent. */
    static List<Finding> of(
            SubscriptionState state,
            long lastPosition,
            Instant now,
            Duration lease,
            LongFunction<Optional<Instant>> timeOf) {
        SubscriptionFindings found = new SubscriptionFindings(state, now);
        if (state.stall().isPresent()) {
            found.stalled(state.stall().get());
        } else if (state.attempts() > 0) {
            found.blocked(timeOf.apply(state.position() + 1), "is blocked after position " + state.position() + ".");
        } else if (state.position() > lastPosition) {
            found.stalled(new Stall(Stall.Kind.PAST_END, now, "", lastPosition, ""));
        } else if (state.position() < lastPosition
                && state.lastRunning().plus(lease).isBefore(now)) {
            found.add(
                    Finding.Kind.SUBSCRIPTION_NOT_RUNNING,
                    Optional.of(state.lastRunning()).filter(Instant.EPOCH::isBefore),
                    "has events to handle after position " + state.position() + ", and no node runs it.",
                    "Start a node that subscribes with this name, or remove it.");
        }
        for (SubscriptionState.Passed missed : state.missed(now)) {
            found.add(
                    Finding.Kind.EVENTS_MISSED,
                    Optional.of(missed.at()),
                    "went past " + missed.type() + " events, from position " + missed.position()
                            + ", while no running version wanted them. One does now.",
                    "Reset it to deliver them, or resume it to do without.");
        }
        if (!state.parked().isEmpty()) {
            found.add(
                    Finding.Kind.EVENTS_PARKED,
                    timeOf.apply(state.parked().get(0).position()),
                    "has parked events: " + state.parked().size() + ".",
                    "Retry or discard each of them.");
        }
        return found.findings;
    }

    private void stalled(Stall stall) {
        Optional<Instant> since = Optional.of(stall.since());
        String event = "the " + stall.eventType() + " event at position " + stall.eventPosition();
        switch (stall.kind()) {
            case FAILING -> blocked(since, "is blocked after position " + state.position() + ".");
            case RESETTING ->
                add(
                        Finding.Kind.SUBSCRIPTION_BLOCKED,
                        since,
                        "cannot finish its reset action"
                                + state.error()
                                        .map(error -> ": " + error.code())
                                        .orElse("") + ".",
                        "Mend the cause, and it is tried again. Or empty the read model yourself and resume it.");
            case HUNG ->
                add(
                        Finding.Kind.SUBSCRIPTION_HUNG,
                        since,
                        "has a handler that has not returned from " + event + ".",
                        "If it hangs, resume it: that parks the event and interrupts the handler.");
            case WAITING ->
                add(
                        Finding.Kind.SUBSCRIPTION_WAITING,
                        since,
                        "waits at " + event + " for a node of another version.",
                        "Finish the deploy, or start a node that reads that event. After a rollback, resume it to go on without events of that type.");
            case PAST_END ->
                add(
                        Finding.Kind.SUBSCRIPTION_PAST_END,
                        since,
                        "is at position " + state.position() + ", past the end of the log at " + stall.eventPosition()
                                + ".",
                        "Its read model may hold events that the log has lost. Reset it to rebuild that, or resume it to go on from where the log ended.");
        }
    }

    private void blocked(Optional<Instant> since, String problem) {
        add(
                Finding.Kind.SUBSCRIPTION_BLOCKED,
                since,
                problem,
                "Mend the cause, and it goes on by itself. Or resume it, which parks the event. If it is gone from the code, remove it.");
    }

    private void add(Finding.Kind kind, Optional<Instant> since, String problem, String remedy) {
        findings.add(new Finding(
                kind,
                state.name(),
                Ages.since(since, now),
                "The subscription \"" + state.name() + "\" " + problem,
                remedy));
    }
}
