package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.Signal;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.Sequencer;
import dev.junkfood.ceb.internal.pending.Leases;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one named subscription on this node, while this node holds its lease. */
public final class SubscriptionRunner implements Subscriber {
    private static final Logger LOG = LoggerFactory.getLogger(SubscriptionRunner.class);
    private static final long STANDBY = TimeUnit.SECONDS.toNanos(2);
    private static final long AFTER_HANDING_OVER = TimeUnit.SECONDS.toNanos(1);
    private static final long POLL_POSITION = TimeUnit.MILLISECONDS.toNanos(25);

    private final Host host;
    private final StoreClock clock;
    private final Retrier retrier;
    private final Loops loops;
    private final Leases leases;
    private final Sequencer sequencer;
    private final SubscriptionRow row;
    private final SubscriptionLease lease;
    private final BatchDelivery delivery;
    private final Loop loop;
    private final Signal advanced;

    private final Runnable renew = this::renew;
    private long handedOverAt;

    SubscriptionRunner(
            String name,
            Loops loops,
            Leases leases,
            Sequencer sequencer,
            SubscriptionRow row,
            SubscriptionLease lease,
            BatchDelivery delivery,
            Host host,
            StoreClock clock,
            Retrier retrier) {
        this.loops = loops;
        this.leases = leases;
        this.sequencer = sequencer;
        this.row = row;
        this.lease = lease;
        this.delivery = delivery;
        this.host = host;
        this.clock = clock;
        this.retrier = retrier;
        this.advanced = new Signal(host);
        this.loop = loops.create("subscription-" + name, forced -> step(forced));

        this.handedOverAt = host.nanoTime() - AFTER_HANDING_OVER;
    }

    public String name() {
        return row.last().name();
    }

    SubscriptionRow row() {
        return row;
    }

    @Override
    public void start() {
        sequencer.follow(loop);
        leases.alsoRenew(renew);
        loops.start(loop);
    }

    @Override
    public void stop() {
        sequencer.unfollow(loop);
        loop.stop();
    }

    @Override
    public void join(long deadline) {
        loop.join(deadline);
        leases.stopRenewing(renew);
        try {
            lease.leave();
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
        BooleanSupplier reached = () -> {
            SubscriptionState last = row.last();
            return last.position() >= position && !last.awaitsResetAction() && !last.isStalled(Stall.Kind.PAST_END);
        };
        while (true) {
            if (loops.areSteppedByHand()) {
                loops.stepUntilIdle();
            }
            if (!lease.isHeld(row.last())) {
                retrier.retry(attempt -> row.read());
            }
            long left = deadline - host.nanoTime();
            if (reached.getAsBoolean() || left <= 0 || Thread.currentThread().isInterrupted()) {
                return reached.getAsBoolean();
            }
            advanced.await(reached, Math.min(left, POLL_POSITION));
        }
    }

    /** Runs on the lease thread, which also reports a handler that hangs, and interrupts one that an operator gave up. */
    private void renew() {
        SubscriptionState before = row.last();
        Optional<Stall> hung = delivery.hung();
        boolean held = lease.renew(state -> hung.map(state::stalled).orElse(state));
        if (hung.isPresent() && !lease.mayGoOn(before)) {
            loop.interrupt();
        }
        if (held
                && (row.last().revision() != before.revision() + 1
                        || !before.leaseEnd().isAfter(clock.now()))) {
            loop.wake();
        }
    }

    private long step(boolean forced) {
        if (forced) {
            row.read();
        } else if (host.nanoTime() - handedOverAt < AFTER_HANDING_OVER) {
            return AFTER_HANDING_OVER;
        }
        if (!lease.mayGoOn(row.last())) {
            if (!lease.acquire()) {
                return STANDBY;
            }
            delivery.checkPosition(row.last(), sequencer::current);
        }
        SubscriptionState state = row.last();
        boolean retryAsked =
                !state.awaitsResetAction() && state.parked().stream().anyMatch(ParkedEvent::retrying);
        long backoff = Duration.between(clock.now(), state.retryAt()).toMillis();
        if (backoff > 0 && !retryAsked) {
            return Math.min(TimeUnit.MILLISECONDS.toNanos(backoff), STANDBY);
        }
        BatchDelivery.Result result = delivery.next(state, loop::isStopping);
        advanced.announce();
        if (result == BatchDelivery.Result.HANDED_OVER) {
            handedOverAt = host.nanoTime();
        }
        return result == BatchDelivery.Result.WORKED ? 0 : STANDBY;
    }
}
