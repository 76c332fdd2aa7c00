package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.document.PersonalValues;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Retrier;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.ledger.LedgerEnd;
import dev.junkfood.ceb.internal.message.Reasons;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.subscription.ParkedEvent;
import dev.junkfood.ceb.subscription.RetryLater;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Does a subscription's next piece of work for the node that holds it, and saves how far that got. */
final class BatchDelivery {
    private static final Logger LOG = LoggerFactory.getLogger(BatchDelivery.class);
    private static final long SAVE_EVERY = TimeUnit.MILLISECONDS.toNanos(100);
    private static final int MOST_PARKED = 1_000;

    private final SubscriptionOptions options;
    private final EventReader events;
    private final SubscriptionRow row;
    private final SubscriptionLease lease;
    private final Function<SubscriptionState, VersionRules> rules;
    private final Host host;
    private final StoreClock clock;
    private final Retrier retrier;
    private final Duration hungAfter;

    /** The stall to report if the application's code that is running now does not return. */
    private volatile @Nullable Stall running;

    BatchDelivery(
            SubscriptionOptions options,
            EventReader events,
            SubscriptionRow row,
            SubscriptionLease lease,
            Function<SubscriptionState, VersionRules> rules,
            Host host,
            StoreClock clock,
            Retrier retrier,
            Duration hungAfter) {
        this.options = options;
        this.events = events;
        this.row = row;
        this.lease = lease;
        this.rules = rules;
        this.host = host;
        this.clock = clock;
        this.retrier = retrier;
        this.hungAfter = hungAfter;
    }

    /** Returns the stall if the handler or the reset action has been running for too long. Any thread may ask. */
    Optional<Stall> hung() {
        return Optional.ofNullable(running)
                .filter(stall -> stall.since().plus(hungAfter).isBefore(clock.now()));
    }

    /** Stops a subscription whose position is past the log's end, since it would skip the events that fill the gap. */
    void checkPosition(SubscriptionState state, Supplier<LedgerEnd> end) {
        if (state.position() > events.lastPosition() && !state.isStalled(Stall.Kind.PAST_END)) {
            long last = end.get().lastPosition();
            if (state.position() > last) {
                save(state, held -> held.stalled(new Stall(Stall.Kind.PAST_END, clock.now(), "", last, "")));
            }
        }
    }

    Result next(SubscriptionState from, BooleanSupplier stopping) {
        Optional<ParkedEvent> asked =
                from.parked().stream().filter(ParkedEvent::retrying).findFirst();
        if (from.awaitsResetAction()) {
            runResetAction(from);
        } else if (asked.isPresent()) {
            return retry(from, asked.get());
        } else {
            return from.isStalled(Stall.Kind.PAST_END) ? Result.IDLE : deliver(from, stopping);
        }
        return Result.WORKED;
    }

    private Result deliver(SubscriptionState from, BooleanSupplier stopping) {
        long last = events.lastPosition();
        if (from.position() >= last) {
            return Result.IDLE;
        }
        // After the log's end is known: a node has said what it wants before any event up to there was sent.
        SubscriptionState current = options.types().isEmpty() ? from : row.read();
        VersionRules versions = rules.apply(current);
        EventReader.Batch batch = events.between(from.position(), last, versions.typesToRead());
        long began = host.nanoTime();
        long done = from.position();
        for (EventRecord event : batch.events()) {
            boolean longUnsaved = done != from.position() && host.nanoTime() - began > SAVE_EVERY;
            if (stopping.getAsBoolean() || longUnsaved || !lease.mayGoOn(from)) {
                return advance(from, done);
            }
            VersionRules.Decision decision = versions.decide(event);
            // Precaution: hand over an event that another version wants.
            if (decision == VersionRules.Decision.WAIT) {
                long before = event.position() - 1;
                save(
                        from,
                        held -> at(held, before)
                                .stalled(Stall.at(Stall.Kind.WAITING, clock.now(), event))
                                .released());
                return Result.HANDED_OVER;
            }
            if (decision == VersionRules.Decision.PASS && !row.last().isPassed(event.type())) {
                save(from, held -> held.passing(event, clock.now()));
            }
            Throwable failure =
                    decision == VersionRules.Decision.DELIVER ? handle(event).orElse(null) : null;
            if (failure != null) {
                failed(from, done, event, failure);
                return Result.WORKED;
            }
            done = event.position();
        }
        return advance(from, batch.end());
    }

    private Optional<Throwable> handle(EventRecord event) {
        running = Stall.at(Stall.Kind.HUNG, clock.now(), event);
        try {
            return events.deliver(event);
        } finally {
            running = null;
        }
    }

    private Result advance(SubscriptionState from, long position) {
        if (position != from.position()) {
            save(from, held -> held.at(position));
        }
        return Result.WORKED;
    }

    /** Keeps the start of a stall if the position has not moved. */
    private static SubscriptionState at(SubscriptionState state, long position) {
        return (state.position() == position && state.attempts() == 0) ? state : state.at(position);
    }

    private void failed(SubscriptionState from, long done, EventRecord event, Throwable failure) {
        int attempts = done == from.position() ? from.attempts() + 1 : 1;
        Reason error = reason(failure, event);
        if (options.parksFailures()
                && attempts >= options.retries().attempts()
                && from.parked().size() < MOST_PARKED) {
            LOG.error(
                    "The subscription \"{}\" parks the event {} after {} attempts.",
                    from.name(),
                    event.id(),
                    attempts,
                    failure);
            ParkedEvent parked = new ParkedEvent(event.id(), event.position(), event.type(), attempts, error, false);
            save(from, held -> held.at(event.position()).parking(parked));
            return;
        }
        if (attempts == 1) {
            LOG.warn(
                    "The subscription \"{}\" failed on the event {}, and will try again.",
                    from.name(),
                    event.id(),
                    failure);
        }
        Instant retryAt = retryAt(attempts, failure);
        save(
                from,
                held -> held.blocked(done, attempts, error, retryAt)
                        .stalled(Stall.at(Stall.Kind.FAILING, clock.now(), event)));
    }

    /** The error may be saved after an erasure has looked for it, so it never holds the event's personal values. */
    private static Reason reason(Throwable failure, EventRecord event) {
        return Reasons.without(PersonalValues.texts(event.fields(), List.of()), Reasons.of(failure, List.of()));
    }

    private void runResetAction(SubscriptionState from) {
        Stall stall = new Stall(Stall.Kind.RESETTING, clock.now(), "", 0, "");
        running = stall;
        try {
            options.resetAction().run();
        } catch (RuntimeException | Error failure) {
            int attempts = from.attempts() + 1;
            if (attempts == 1) {
                LOG.warn(
                        "The reset action of the subscription \"{}\" failed, and will be tried again.",
                        from.name(),
                        failure);
            }
            Instant retryAt = retryAt(attempts, failure);
            save(
                    from,
                    held -> held.blocked(0, attempts, Reasons.of(failure, List.of()), retryAt)
                            .stalled(stall));
            return;
        } finally {
            running = null;
        }
        save(from, SubscriptionState::resetDone);
    }

    private Instant retryAt(int attempts, Throwable failure) {
        long wait = host.jittered(options.retries().waitAfter(attempts).toMillis());
        long least = failure instanceof RetryLater later ? later.delay().toMillis() : 0;
        return clock.now().plusMillis(Math.max(wait, least));
    }

    private Result retry(SubscriptionState from, ParkedEvent parked) {
        EventRecord event = events.find(parked.eventId()).orElse(null);
        Optional<Reason> failure = event == null
                ? Optional.of(Reasons.of(new DamagedRecordException(parked.eventId(), "it is gone", null), List.of()))
                : events.deliver(event).map(cause -> reason(cause, event));
        save(
                from,
                held -> failure.filter(any -> held.parked(parked.eventId()).isPresent())
                        .map(cause -> held.parking(new ParkedEvent(
                                parked.eventId(),
                                parked.position(),
                                parked.type(),
                                parked.attempts() + 1,
                                cause,
                                false)))
                        .orElseGet(() -> held.unparking(parked.eventId())));
        return Result.WORKED;
    }

    /** A holder that was taken over, or whose position a reset made void, saves nothing. */
    private void save(SubscriptionState from, UnaryOperator<SubscriptionState> change) {
        retrier.retry(attempt -> row.change(seen -> lease.isHeld(seen) && seen.resets() == from.resets(), change));
    }

    enum Result {
        WORKED,
        IDLE,
        HANDED_OVER
    }
}
