package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.Signal;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.internal.message.Reasons;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.store.SubscriptionRows;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.RetryLater;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one named subscription on this node, while this node holds its lease. */
public final class SubscriptionRunner implements Subscriber {
    private static final Logger LOG = LoggerFactory.getLogger(SubscriptionRunner.class);
    private static final long STANDBY = TimeUnit.SECONDS.toNanos(2);
    private static final long SAVE_EVERY = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long POLL_POSITION = TimeUnit.MILLISECONDS.toNanos(25);
    private static final int MOST_PARKED = 1_000;

    private final Host host;
    private final StoreClock clock;
    private final Retrier retrier;
    private final Loops loops;
    private final Leases leases;
    private final Sequencer sequencer;
    private final SubscriptionOptions options;
    private final EventReader events;
    private final SubscriptionRow row;
    private final String holder;
    private final Loop loop;
    private final Signal advanced;
    private final Runnable wake;
    private final Runnable renew;

    SubscriptionRunner(
            Host host,
            StoreClock clock,
            Retrier retrier,
            Loops loops,
            Leases leases,
            Sequencer sequencer,
            SubscriptionRows stored,
            String name,
            SubscriptionOptions options,
            EventReader events) {
        this.host = host;
        this.clock = clock;
        this.retrier = retrier;
        this.loops = loops;
        this.leases = leases;
        this.sequencer = sequencer;
        this.options = options;
        this.events = events;
        this.holder = leases.newHolder();
        this.advanced = new Signal(host);
        SubscriptionState first = SubscriptionState.start(
                name, options.startsFromNow() ? sequencer.current().lastPosition() : 0);
        this.row = new SubscriptionRow(stored, first);
        retrier.retry(attempt -> stored.insert(first.fields()) ? first : row.read());
        this.loop = loops.create("subscription-" + name, forced -> step(forced));
        this.wake = loop::wake;
        this.renew = this::renew;
    }

    public String name() {
        return row.last().name();
    }

    @Override
    public void start() {
        sequencer.follow(wake);
        leases.alsoRenew(renew);
        loops.start(loop);
    }

    @Override
    public void stop() {
        sequencer.unfollow(wake);
        loop.stop();
    }

    @Override
    public void join(long deadline) {
        loop.join(deadline);
        leases.stopRenewing(renew);
        try {
            row.change(this::isHeld, SubscriptionState::released);
        } catch (StoreUnavailableException | DamagedRecordException e) {
            LOG.debug("The lease of the subscription \"{}\" is left to run out.", name(), e);
        }
    }

    public SubscriptionStatus status() {
        long last = sequencer.current().lastPosition();
        return retrier.retry(attempt -> row.read()).status(last, clock.now());
    }

    public void reset() {
        retrier.retry(attempt -> row.change(any -> true, SubscriptionState::reset));
        loop.wake();
    }

    /** Rereads the row, which an operator has changed. */
    void refresh() {
        row.read();
        loop.wake();
    }

    /** Returns false if the time runs out or the thread is interrupted first. */
    public boolean await(long position, long nanos) {
        long deadline = host.nanoTime() + nanos;
        BooleanSupplier reached =
                () -> row.last().position() >= position && !row.last().awaitsResetAction();
        while (true) {
            if (loops.areSteppedByHand()) {
                loops.stepUntilIdle();
            }
            if (!isHeld(row.last())) {
                retrier.retry(attempt -> row.read());
            }
            long left = deadline - host.nanoTime();
            if (reached.getAsBoolean() || left <= 0 || Thread.currentThread().isInterrupted()) {
                return reached.getAsBoolean();
            }
            advanced.await(reached, Math.min(left, POLL_POSITION));
        }
    }

    private void renew() {
        SubscriptionState before = row.last();
        if (row.change(this::isHeld, held -> held.heldBy(holder, leases.leaseEnd()))
                && (row.last().revision() != before.revision() + 1
                        || !before.leaseEnd().isAfter(clock.now()))) {
            loop.wake();
        }
    }

    private long step(boolean forced) {
        if (forced) {
            row.read();
        }
        if (!mayDeliver(row.last().resets()) && !acquire()) {
            return STANDBY;
        }
        SubscriptionState state = row.last();
        if (state.awaitsResetAction()) {
            options.resetAction().run();
            save(state, SubscriptionState::resetDone);
            return 0;
        }
        Optional<ParkedEvent> asked =
                state.parked().stream().filter(ParkedEvent::retrying).findFirst();
        if (asked.isPresent()) {
            retry(state, asked.get());
            return 0;
        }
        long backoff = Duration.between(clock.now(), state.retryAt()).toMillis();
        if (backoff > 0) {
            return Math.min(TimeUnit.MILLISECONDS.toNanos(backoff), STANDBY);
        }
        return deliver(state) ? 0 : STANDBY;
    }

    private boolean acquire() {
        row.read();
        return row.change(
                seen -> isHeld(seen) || !seen.leaseEnd().isAfter(clock.now()),
                free -> free.heldBy(holder, leases.leaseEnd()));
    }

    /** Delivers a batch, and returns whether there was one. */
    private boolean deliver(SubscriptionState from) {
        EventReader.Batch batch = events.after(from.position());
        long began = host.nanoTime();
        long done = from.position();
        for (EventRecord event : batch.events()) {
            boolean longUnsaved = done != from.position() && host.nanoTime() - began > SAVE_EVERY;
            if (loop.isStopping() || longUnsaved || !mayDeliver(from.resets())) {
                advance(from, done);
                return true;
            }
            Throwable failure = events.deliver(event).orElse(null);
            if (failure != null) {
                failed(from, done, event, failure);
                return true;
            }
            done = event.position();
        }
        advance(from, batch.end());
        return batch.end() != from.position();
    }

    private void advance(SubscriptionState from, long position) {
        if (position != from.position()) {
            save(from, held -> held.at(position));
        }
    }

    private void failed(SubscriptionState from, long done, EventRecord event, Throwable failure) {
        int attempts = done == from.position() ? from.attempts() + 1 : 1;
        Reason error = Reasons.of(failure, List.of());
        if (options.parksFailures()
                && attempts >= options.retries().attempts()
                && from.parked().size() < MOST_PARKED) {
            LOG.error(
                    "The subscription \"{}\" parks the event {} after {} attempts.",
                    name(),
                    event.id(),
                    attempts,
                    failure);
            ParkedEvent parked = new ParkedEvent(event.id(), event.position(), event.type(), attempts, error, false);
            save(from, held -> held.at(event.position()).parking(parked));
            return;
        }
        if (attempts == 1) {
            LOG.warn(
                    "The subscription \"{}\" failed on the event {}, and will try again.", name(), event.id(), failure);
        }
        long wait = host.jittered(options.retries().waitAfter(attempts).toMillis());
        long least = failure instanceof RetryLater later ? later.delay().toMillis() : 0;
        Instant retryAt = clock.now().plusMillis(Math.max(wait, least));
        save(from, held -> held.blocked(done, attempts, error, retryAt));
    }

    private void retry(SubscriptionState from, ParkedEvent parked) {
        Optional<Throwable> failure = events.find(parked.eventId())
                .map(events::deliver)
                .orElseGet(() -> Optional.of(new DamagedRecordException(parked.eventId(), "it is gone", null)));
        save(
                from,
                held -> failure.filter(any -> held.parked(parked.eventId()).isPresent())
                        .map(cause -> held.parking(new ParkedEvent(
                                parked.eventId(),
                                parked.position(),
                                parked.type(),
                                parked.attempts() + 1,
                                Reasons.of(cause, List.of()),
                                false)))
                        .orElseGet(() -> held.unparking(parked.eventId())));
    }

    /** A holder that was taken over, or whose position a reset made void, saves nothing. */
    private void save(SubscriptionState from, UnaryOperator<SubscriptionState> change) {
        retrier.retry(attempt -> row.change(seen -> isHeld(seen) && seen.resets() == from.resets(), change));
        advanced.announce();
    }

    private boolean mayDeliver(long resets) {
        SubscriptionState last = row.last();
        return isHeld(last) && last.resets() == resets && last.leaseEnd().isAfter(clock.now());
    }

    private boolean isHeld(SubscriptionState state) {
        return state.isHeldBy(holder);
    }
}
