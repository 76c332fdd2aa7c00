package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.RecordFinder;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.internal.message.EventCatalog;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.SubscriptionRows;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.time.Duration;
import java.util.Set;

/** Makes the runner of a subscription, and its row if the name is new. */
public final class RunnerFactory {
    private final Store store;
    private final Host host;
    private final StoreClock clock;
    private final Retrier retrier;
    private final Loops loops;
    private final Leases leases;
    private final Sequencer sequencer;
    private final EventCatalog catalog;
    private final Duration restartWait;

    public RunnerFactory(
            Store store,
            Host host,
            StoreClock clock,
            Retrier retrier,
            Loops loops,
            Leases leases,
            Sequencer sequencer,
            EventCatalog catalog,
            Duration restartWait) {
        this.store = store;
        this.host = host;
        this.clock = clock;
        this.retrier = retrier;
        this.loops = loops;
        this.leases = leases;
        this.sequencer = sequencer;
        this.catalog = catalog;
        this.restartWait = restartWait;
    }

    SubscriptionRunner runner(
            String name, SubscriptionOptions options, Set<String> types, boolean typed, Delivery handler) {
        SubscriptionRows rows = options.isInMemory() ? new InMemoryStore().subscriptions() : store.subscriptions();
        SubscriptionState first = SubscriptionState.start(
                name, options.startsFromNow() ? sequencer.current().lastPosition() : 0);
        SubscriptionRow row = new SubscriptionRow(rows, first);
        Version version =
                Version.of(types, catalog.ownTypes(), catalog.ownTypes().isEmpty() ? 0 : catalog.ownRevision());
        SubscriptionLease lease = new SubscriptionLease(row, version, leases, clock);
        retrier.run(() -> {
            if (!rows.insert(first.fields()) && row.read().isRemoved()) {
                row.change(SubscriptionState::isRemoved, removed -> first);
            }
            lease.join(type -> version.wants(type) && catalog.knows(type));
        });
        VersionRules.Waits waits = new VersionRules.Waits(leases.length(), restartWait);
        BatchDelivery delivery = new BatchDelivery(
                options,
                reader(handler),
                row,
                lease,
                state -> new VersionRules(version, typed, catalog, state, clock.now(), waits),
                host,
                clock,
                retrier,
                leases.length());
        return new SubscriptionRunner(name, loops, leases, sequencer, row, lease, delivery, host, clock, retrier);
    }

    Subscriber listener(Delivery handler) {
        return new Listener(sequencer, loops, reader(handler));
    }

    private EventReader reader(Delivery handler) {
        return new EventReader(new RecordFinder(store), sequencer, handler);
    }
}
