package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.internal.pending.Leases;
import java.time.Duration;
import java.time.Instant;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;

/** This node's place in one subscription's row: that it is running its version, and whether it holds the lease. */
final class SubscriptionLease {
    private final SubscriptionRow row;
    private final Version version;
    private final Leases leases;
    private final StoreClock clock;
    private final String holder;

    SubscriptionLease(SubscriptionRow row, Version version, Leases leases, StoreClock clock) {
        this.row = row;
        this.version = version;
        this.leases = leases;
        this.clock = clock;
        this.holder = leases.newHolder();
    }

    /** Makes this node known to the others. It has a say in what was to be ignored, if it can read that. */
    void join(Predicate<String> canDeliver) {
        row.change(
                any -> true,
                state -> withThisNode(state)
                        .ignoring(state.ignored().stream()
                                .filter(canDeliver.negate())
                                .toList()));
    }

    boolean acquire() {
        row.read();
        return row.change(
                seen -> isHeld(seen) || !seen.leaseEnd().isAfter(clock.now()),
                free -> withThisNode(free).heldBy(holder, leases.leaseEnd()));
    }

    /** Renews the lease if this node holds it, and otherwise only says in time that it is still running. */
    boolean renew(UnaryOperator<SubscriptionState> whileHeld) {
        if (row.change(this::isHeld, held -> whileHeld.apply(withThisNode(held).heldBy(holder, leases.leaseEnd())))) {
            return true;
        }
        row.change(
                seen -> seen.versions().stream()
                        .noneMatch(known -> known.nodes()
                                .getOrDefault(holder, Instant.EPOCH)
                                .isAfter(leases.leaseEnd())),
                this::withThisNode);
        return false;
    }

    void leave() {
        row.change(
                seen -> !seen.isRemoved(),
                state ->
                        (isHeld(state) ? state.released() : state).withNode(version, holder, clock.now(), clock.now()));
    }

    boolean isHeld(SubscriptionState state) {
        return state.isHeldBy(holder);
    }

    /** Returns whether this node may go on from a state: it holds the lease, and nobody has reset the subscription since. */
    boolean mayGoOn(SubscriptionState from) {
        SubscriptionState last = row.last();
        return isHeld(last) && last.resets() == from.resets() && last.leaseEnd().isAfter(clock.now());
    }

    /** A node counts as running for two leases, and says so again when one is left. */
    private SubscriptionState withThisNode(SubscriptionState state) {
        Instant now = clock.now();
        Instant leaseEnd = leases.leaseEnd();
        return state.withNode(version, holder, leaseEnd.plus(Duration.between(now, leaseEnd)), now);
    }
}
