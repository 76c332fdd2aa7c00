package dev.junkfood.ceb.store;

import static java.util.Objects.requireNonNull;

import java.time.Clock;
import java.time.Instant;
import java.util.Optional;

/** A store that lasts as long as the object does, for tests and first steps. Thread-safe; buses may share one. */
public final class InMemoryStore implements Store {
    private final Clock clock;
    private final InMemoryPendingRows pending;
    private final InMemoryLedger ledger = new InMemoryLedger();
    private final SubscriptionRows subscriptions = new InMemorySubscriptions();

    private final SubscriptionRows metadata = new InMemorySubscriptions();

    /** Makes an empty store on the system clock. */
    public InMemoryStore() {
        this(Clock.systemUTC());
    }

    /** Makes an empty store whose leases, due times and backoff follow this clock. */
    public InMemoryStore(Clock clock) {
        this.clock = requireNonNull(clock, "clock");
        this.pending = new InMemoryPendingRows();
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(clock.millis());
    }

    @Override
    public void flush() {
        // Memory shows nothing that it could lose while the store lives.
    }

    @Override
    public boolean isRemote() {
        return false;
    }

    @Override
    public boolean holdsSeveralSubjects() {
        return true;
    }

    @Override
    public PendingRows pending() {
        return pending;
    }

    @Override
    public Ledger ledger() {
        return ledger;
    }

    @Override
    public SubscriptionRows subscriptions() {
        return subscriptions;
    }

    @Override
    public Optional<SubscriptionRows> metadata() {
        return Optional.of(metadata);
    }

    @Override
    public Optional<ErasableRecords> erasable() {
        return Optional.of(new InMemoryErasableRecords(ledger, pending));
    }
}
