package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.internal.pending.OperatorActions;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import dev.junkfood.ceb.subscription.Subscriptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The subscriptions and listeners of this node, and the operator's view of all subscriptions. */
public final class Subscribers implements Subscriptions {
    private final Store store;
    private final Host host;
    private final StoreClock clock;
    private final Retrier retrier;
    private final Loops loops;
    private final Leases leases;
    private final Sequencer sequencer;
    private final OperatorActions actions;
    private final List<Subscriber> subscribers = new ArrayList<>();
    private boolean stopped;

    public Subscribers(
            Store store,
            Host host,
            StoreClock clock,
            Retrier retrier,
            Loops loops,
            Leases leases,
            Sequencer sequencer,
            OperatorActions actions) {
        this.store = store;
        this.host = host;
        this.clock = clock;
        this.retrier = retrier;
        this.loops = loops;
        this.leases = leases;
        this.sequencer = sequencer;
        this.actions = actions;
    }

    /** Starts a named subscription to these stored types, or to all if there are none. */
    public SubscriptionRunner subscribe(
            String name, SubscriptionOptions options, Set<String> types, Delivery delivery) {
        SubscriptionRunner runner = new SubscriptionRunner(
                host,
                clock,
                retrier,
                loops,
                leases,
                sequencer,
                store.subscriptions(),
                name,
                options,
                reader(types, delivery));
        start(runner);
        return runner;
    }

    public Subscriber listen(Delivery delivery) {
        Subscriber listener = new Listener(sequencer, loops, reader(Set.of(), delivery));
        start(listener);
        return listener;
    }

    private EventReader reader(Set<String> types, Delivery delivery) {
        return new EventReader(new RecordFinder(store), sequencer, types, delivery);
    }

    private synchronized void start(Subscriber subscriber) {
        if (stopped) {
            throw new IllegalStateException("The bus is closed. Subscribe on a bus that is open.");
        }
        if (subscriber instanceof SubscriptionRunner runner
                && runner(runner.name()).isPresent()) {
            throw new IllegalArgumentException("This bus already has a subscription named \"" + runner.name()
                    + "\". Give each its own name, or close the first.");
        }
        subscribers.add(subscriber);
        subscriber.start();
    }

    public void stop(Subscriber subscriber, long deadline) {
        synchronized (this) {
            if (!subscribers.remove(subscriber)) {
                return;
            }
        }
        subscriber.stop();
        subscriber.join(deadline);
    }

    public void stopAll(long deadline) {
        List<Subscriber> all;
        synchronized (this) {
            stopped = true;
            all = List.copyOf(subscribers);
            subscribers.clear();
        }
        all.forEach(Subscriber::stop);
        all.forEach(subscriber -> subscriber.join(deadline));
    }

    @Override
    public List<SubscriptionStatus> list() {
        return list(sequencer.current());
    }

    /** Lists them with no wait for commits that are not yet sequenced. */
    public List<SubscriptionStatus> listNow() {
        return list(sequencer.refresh());
    }

    private List<SubscriptionStatus> list(LedgerEnd end) {
        return store.subscriptions().all().stream()
                .map(row -> new SubscriptionState(row).status(end.lastPosition(), clock.now()))
                .toList();
    }

    @Override
    public boolean retryParked(String subscription, String eventId, String origin) {
        return change("ceb.parked_event_retry", subscription, eventId, origin, state -> {
            ParkedEvent event = state.parked(eventId).orElseThrow();
            return state.parking(
                    new ParkedEvent(eventId, event.position(), event.type(), event.attempts(), event.error(), true));
        });
    }

    @Override
    public boolean discardParked(String subscription, String eventId, String origin) {
        return change("ceb.parked_event_discard", subscription, eventId, origin, state -> state.unparking(eventId));
    }

    private boolean change(
            String type, String name, String eventId, String origin, UnaryOperator<SubscriptionState> change) {
        Map<String, Object> data = new TreeMap<>(Map.of("subscription", name, "event_id", eventId));
        return actions.record(type, data, origin, null, () -> {
            boolean changed = store.subscriptions()
                    .find(name)
                    .map(row -> new SubscriptionRow(store.subscriptions(), new SubscriptionState(row)))
                    .filter(row -> row.change(state -> state.parked(eventId).isPresent(), change))
                    .isPresent();
            runner(name).ifPresent(SubscriptionRunner::refresh);
            return changed;
        });
    }

    private synchronized Optional<SubscriptionRunner> runner(String name) {
        return subscribers.stream()
                .flatMap(subscriber ->
                        subscriber instanceof SubscriptionRunner runner ? Stream.of(runner) : Stream.empty())
                .filter(runner -> runner.name().equals(name))
                .findFirst();
    }
}
