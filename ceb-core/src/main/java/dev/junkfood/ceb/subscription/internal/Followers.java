package dev.junkfood.ceb.subscription.internal;

import dev.junkfood.ceb.internal.ledger.Tip;
import dev.junkfood.ceb.internal.node.Interventions;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import dev.junkfood.ceb.subscription.Subscriptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The subscriptions and listeners of this node, and the operator's view of all subscriptions. */
public final class Followers implements Subscriptions {
    private final Node node;
    private final Interventions interventions;
    private final List<Follower> followers = new ArrayList<>();
    private boolean stopped;

    public Followers(Node node, Interventions interventions) {
        this.node = node;
        this.interventions = interventions;
    }

    public synchronized void start(Follower follower) {
        if (stopped) {
            throw new IllegalStateException("The bus is closed. Subscribe on a bus that is open.");
        }
        if (follower instanceof Runner runner && runner(runner.name()).isPresent()) {
            throw new IllegalArgumentException("This bus already has a subscription named \"" + runner.name()
                    + "\". Give each its own name, or close the first.");
        }
        followers.add(follower);
        follower.start();
    }

    public void stop(Follower follower, long deadline) {
        synchronized (this) {
            if (!followers.remove(follower)) {
                return;
            }
        }
        follower.stop();
        follower.join(deadline);
    }

    public void stopAll(long deadline) {
        List<Follower> all;
        synchronized (this) {
            stopped = true;
            all = List.copyOf(followers);
            followers.clear();
        }
        all.forEach(Follower::stop);
        all.forEach(follower -> follower.join(deadline));
    }

    @Override
    public List<SubscriptionStatus> list() {
        return list(node.sequencer.current());
    }

    /** Lists them with their lag behind this tip. */
    public List<SubscriptionStatus> list(Tip tip) {
        return node.store.subscriptions().all().stream()
                .map(row -> new Progress(row).status(tip.lastPosition(), node.clock.now()))
                .toList();
    }

    @Override
    public boolean retryParked(String subscription, String eventId, String origin) {
        return change("ceb.parked_event_retry", subscription, eventId, origin, progress -> {
            ParkedEvent event = progress.parked(eventId).orElseThrow();
            return progress.parking(
                    new ParkedEvent(eventId, event.position(), event.type(), event.attempts(), event.error(), true));
        });
    }

    @Override
    public boolean discardParked(String subscription, String eventId, String origin) {
        return change(
                "ceb.parked_event_discard", subscription, eventId, origin, progress -> progress.unparking(eventId));
    }

    private boolean change(String type, String name, String eventId, String origin, UnaryOperator<Progress> change) {
        Map<String, Object> data = new TreeMap<>(Map.of("subscription", name, "event_id", eventId));
        return interventions.record(type, data, origin, null, () -> {
            boolean changed = node.store
                    .subscriptions()
                    .find(name)
                    .map(row -> new ProgressRow(node.store.subscriptions(), new Progress(row)))
                    .filter(row ->
                            row.change(progress -> progress.parked(eventId).isPresent(), change))
                    .isPresent();
            runner(name).ifPresent(Runner::refresh);
            return changed;
        });
    }

    private synchronized Optional<Runner> runner(String name) {
        return followers.stream()
                .flatMap(follower -> follower instanceof Runner runner ? Stream.of(runner) : Stream.empty())
                .filter(runner -> runner.name().equals(name))
                .findFirst();
    }
}
