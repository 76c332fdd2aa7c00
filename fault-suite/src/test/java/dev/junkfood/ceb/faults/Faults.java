package dev.junkfood.ceb.faults;

import java.util.Map;
import java.util.TreeMap;

/** Which faults one schedule has, and how often. Each schedule draws its own mix, and some draw none. */
final class Faults {
    final boolean calm;

    /** Whether the only faults are outages of the store, for all nodes at once. They must interrupt nothing. */
    final boolean outagesOnly;

    final boolean clockStepsBack;
    final double storeOutage;
    final double failBefore;
    final double loseReply;
    final double landLate;
    final double outage;
    final double pause;
    final double kill;
    final double crash;
    final double slow;
    final Map<String, Long> injected = new TreeMap<>();
    private final Scheduler scheduler;
    boolean over;
    long storeDownUntil;

    Faults(Scheduler scheduler) {
        this.scheduler = scheduler;
        calm = scheduler.chance(0.05);
        outagesOnly = !calm && scheduler.chance(0.15);
        storeOutage = outagesOnly ? 0.01 : rate(0.002);
        clockStepsBack = !calm && !outagesOnly && scheduler.chance(0.2);
        failBefore = rate(0.04);
        loseReply = rate(0.08);
        landLate = rate(0.08);
        outage = rate(0.006);
        pause = rate(0.006);
        kill = rate(0.006);
        crash = rate(0.5);
        slow = 0.01 + rate(0.15);
    }

    /** Returns whether the store is away for every node. An outage may begin now, and may last several leases. */
    boolean isStoreDown() {
        if (scheduler.now() > storeDownUntil && strikes("store outages", storeOutage)) {
            storeDownUntil = scheduler.now() + scheduler.random.nextLong(3 * Simulation.LEASE.toNanos());
        }
        return scheduler.now() < storeDownUntil;
    }

    boolean strikes(String name, double rate) {
        boolean strikes = !over && scheduler.chance(rate);
        if (strikes) {
            injected.merge(name, 1L, Long::sum);
        }
        return strikes;
    }

    private double rate(double most) {
        return calm || outagesOnly || scheduler.chance(0.4) ? 0 : scheduler.random.nextDouble(most);
    }
}
