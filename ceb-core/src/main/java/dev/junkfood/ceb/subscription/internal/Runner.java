package dev.junkfood.ceb.subscription.internal;

import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.Signal;
import dev.junkfood.ceb.internal.node.Node;
import dev.junkfood.ceb.internal.node.Reasons;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.RecordKind;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.RetryLater;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Runs one named subscription on this node, while this node holds its lease. */
public final class Runner implements Follower {
    private static final Logger LOG = LoggerFactory.getLogger(Runner.class);
    private static final long STANDBY = TimeUnit.SECONDS.toNanos(2);
    private static final long SAVE_EVERY = TimeUnit.MILLISECONDS.toNanos(100);
    private static final long POLL_POSITION = TimeUnit.MILLISECONDS.toNanos(25);
    private static final int MOST_PARKED = 1_000;

    private final Node node;
    private final SubscriptionOptions options;
    private final Feed feed;
    private final ProgressRow row;
    private final String holder;
    private final Loop loop;
    private final Signal advanced;
    private final Runnable wake;
    private final Runnable renew;

    public Runner(Node node, String name, SubscriptionOptions options, Set<String> types, Delivery delivery) {
        this.node = node;
        this.options = options;
        this.feed = new Feed(node, types, delivery);
        this.holder = node.rows.newToken();
        this.advanced = new Signal(node.host);
        Progress first = Progress.start(
                name, options.startsFromNow() ? node.sequencer.current().lastPosition() : 0);
        this.row = new ProgressRow(node.store.subscriptions(), first);
        node.patience.insist(attempt -> node.store.subscriptions().insert(first.fields()) ? first : row.read());
        this.loop = node.loops.create("subscription-" + name, forced -> step(forced));
        this.wake = loop::wake;
        this.renew = this::renew;
    }

    public String name() {
        return row.last().name();
    }

    @Override
    public void start() {
        node.sequencer.follow(wake);
        node.leases.alsoRenew(renew);
        node.loops.start(loop);
    }

    @Override
    public void stop() {
        node.sequencer.unfollow(wake);
        loop.stop();
    }

    @Override
    public void join(long deadline) {
        loop.join(deadline);
        node.leases.stopRenewing(renew);
        try {
            row.change(this::isHeld, Progress::released);
        } catch (StoreUnavailableException | DamagedRecordException e) {
            LOG.debug("The lease of the subscription \"{}\" is left to run out.", name(), e);
        }
    }

    public SubscriptionStatus status() {
        long last = node.sequencer.current().lastPosition();
        return node.patience.insist(attempt -> row.read()).status(last, node.clock.now());
    }

    public void reset() {
        node.patience.insist(attempt -> row.change(any -> true, Progress::reset));
        loop.wake();
    }

    /** Rereads the row, which an operator has changed. */
    void refresh() {
        row.read();
        loop.wake();
    }

    /** Returns false if the time runs out or the thread is interrupted first. */
    public boolean await(long position, long nanos) {
        long deadline = node.host.nanoTime() + nanos;
        BooleanSupplier reached =
                () -> row.last().position() >= position && !row.last().awaitsResetAction();
        while (true) {
            if (node.loops.areSteppedByHand()) {
                node.loops.stepUntilIdle();
            }
            if (!isHeld(row.last())) {
                node.patience.insist(attempt -> row.read());
            }
            long left = deadline - node.host.nanoTime();
            if (reached.getAsBoolean() || left <= 0 || Thread.currentThread().isInterrupted()) {
                return reached.getAsBoolean();
            }
            advanced.await(reached, Math.min(left, POLL_POSITION));
        }
    }

    private void renew() {
        Progress before = row.last();
        if (row.change(this::isHeld, held -> held.heldBy(holder, node.rows.leaseEnd()))
                && (row.last().revision() != before.revision() + 1
                        || !before.leaseEnd().isAfter(node.clock.now()))) {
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
        Progress progress = row.last();
        if (progress.awaitsResetAction()) {
            options.resetAction().run();
            save(progress, Progress::resetDone);
            return 0;
        }
        Optional<ParkedEvent> asked =
                progress.parked().stream().filter(ParkedEvent::retrying).findFirst();
        if (asked.isPresent()) {
            retry(progress, asked.get());
            return 0;
        }
        long backoff = Duration.between(node.clock.now(), progress.retryAt()).toMillis();
        if (backoff > 0) {
            return Math.min(TimeUnit.MILLISECONDS.toNanos(backoff), STANDBY);
        }
        return deliver(progress) ? 0 : STANDBY;
    }

    private boolean acquire() {
        row.read();
        return row.change(
                seen -> isHeld(seen) || !seen.leaseEnd().isAfter(node.clock.now()),
                free -> free.heldBy(holder, node.rows.leaseEnd()));
    }

    /** Delivers a batch, and returns whether there was one. */
    private boolean deliver(Progress from) {
        Feed.Batch batch = feed.after(from.position());
        long began = node.host.nanoTime();
        long done = from.position();
        for (EventRecord event : batch.events()) {
            boolean longUnsaved = done != from.position() && node.host.nanoTime() - began > SAVE_EVERY;
            if (loop.isStopping() || longUnsaved || !mayDeliver(from.resets())) {
                advance(from, done);
                return true;
            }
            Throwable failure = feed.deliver(event).orElse(null);
            if (failure != null) {
                failed(from, done, event, failure);
                return true;
            }
            done = event.position();
        }
        advance(from, batch.end());
        return batch.end() != from.position();
    }

    private void advance(Progress from, long position) {
        if (position != from.position()) {
            save(from, held -> held.at(position));
        }
    }

    private void failed(Progress from, long done, EventRecord event, Throwable failure) {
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
        long wait = node.host.jittered(options.retries().waitAfter(attempts).toMillis());
        long least = failure instanceof RetryLater later ? later.delay().toMillis() : 0;
        Instant retryAt = node.clock.now().plusMillis(Math.max(wait, least));
        save(from, held -> held.blocked(done, attempts, error, retryAt));
    }

    private void retry(Progress from, ParkedEvent parked) {
        Optional<Throwable> failure = node.records
                .sequenced(RecordKind.EVENT, parked.eventId())
                .map(event -> feed.deliver((EventRecord) event))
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
    private void save(Progress from, UnaryOperator<Progress> change) {
        node.patience.insist(attempt -> row.change(seen -> isHeld(seen) && seen.resets() == from.resets(), change));
        advanced.announce();
    }

    private boolean mayDeliver(long resets) {
        Progress last = row.last();
        return isHeld(last) && last.resets() == resets && last.leaseEnd().isAfter(node.clock.now());
    }

    private boolean isHeld(Progress progress) {
        return progress.isHeldBy(holder);
    }
}
