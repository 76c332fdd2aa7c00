package dev.junkfood.ceb.faults;

import static dev.junkfood.ceb.faults.Scheduler.MILLI;

import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** One node's connection to the simulated server. Every call takes time, and any call can meet a fault. */
final class SimulatedConnection {
    private final Scheduler scheduler;
    private final Scheduler.Machine machine;
    private final Scheduler.Machine network;
    private final SimulatedServer server;
    private final Faults faults;
    private long downUntil;
    long lastLateWrite;

    SimulatedConnection(Scheduler scheduler, Scheduler.Machine machine, SimulatedServer server, Faults faults) {
        this.scheduler = scheduler;
        this.machine = machine;
        this.network = scheduler.new Machine();
        this.server = server;
        this.faults = faults;
    }

    <T> T read(Function<Store, T> query) {
        travel();
        return reply(query.apply(server.data()));
    }

    /** A row that is there all the while is shown; one that comes or goes meanwhile may or may not be. */
    List<PendingRow> scan(Supplier<List<PendingRow>> query, Comparator<PendingRow> order, int limit) {
        travel();
        Map<String, PendingRow> before = new LinkedHashMap<>();
        query.get().forEach(row -> before.put(row.id(), row));
        if (scheduler.chance(0.3)) {
            scheduler.sleep(scheduler.random.nextLong(30 * MILLI));
        }
        List<PendingRow> shown = new ArrayList<>();
        query.get().stream()
                .filter(row -> before.remove(row.id()) != null || scheduler.chance(0.5))
                .forEach(shown::add);
        before.values().stream().filter(row -> scheduler.chance(0.5)).forEach(shown::add);
        return reply(shown.stream().sorted(order).limit(limit).toList());
    }

    /** Applies a batch one document at a time, and acknowledges it once it is durable. */
    <P, R> List<R> write(List<P> parts, Function<P, R> apply) {
        travel();
        boolean caughtByOutage = faults.isStoreDown();
        if (caughtByOutage || faults.strikes("late writes", faults.landLate)) {
            long outageLeft = Math.max(0, faults.storeDownUntil - scheduler.now());
            long delay = outageLeft + scheduler.random.nextLong(scheduler.chance(0.5) ? 10 * MILLI : 3000 * MILLI);
            lastLateWrite = Math.max(lastLateWrite, scheduler.now() + delay);
            network.start("late write", () -> {
                scheduler.sleep(delay);
                parts.forEach(part -> Objects.requireNonNull(apply.apply(part)));
            });
            throw dropped();
        }
        int crashes = server.crashes();
        List<R> results = new ArrayList<>();
        for (P part : parts) {
            if (!results.isEmpty() && scheduler.chance(0.3)) {
                travel();
            }
            results.add(apply.apply(part));
        }
        int applied = server.applied();
        if (faults.isStoreDown() || faults.strikes("lost replies", faults.loseReply)) {
            throw dropped();
        }
        pass();
        if (server.crashes() != crashes) {
            throw dropped();
        }
        server.makeDurable(applied);
        return results;
    }

    private <T> T reply(T answer) {
        boolean showedSomething =
                answer instanceof Optional<?> one ? one.isPresent() : answer instanceof List<?> some && !some.isEmpty();
        double rate = answer instanceof Optional ? faults.crash : faults.crash / 10;
        if (showedSomething
                && server.crashes() == 0
                && server.showsWhatItCouldLose()
                && faults.strikes("server crashes", rate)) {
            server.crash();
        }
        if (scheduler.chance(0.15)) {
            pass();
        }
        return answer;
    }

    private void travel() {
        pass();
        if (faults.strikes("outages", faults.outage)) {
            downUntil = scheduler.now() + scheduler.random.nextLong(1500 * MILLI);
        }
        if (faults.clockStepsBack && faults.strikes("clock steps", 0.02)) {
            server.setClockBack(scheduler.random.nextLong(200));
        }
        if (scheduler.now() < downUntil || faults.isStoreDown() || faults.strikes("failed calls", faults.failBefore)) {
            throw dropped();
        }
    }

    private void pass() {
        if (faults.strikes("pauses", faults.pause)) {
            machine.pausedUntil = scheduler.now() + Simulation.LEASE.toNanos() * 2;
        }
        machine.dead |= faults.strikes("kills", faults.kill);
        scheduler.sleep(
                scheduler.random.nextLong(!faults.over && scheduler.chance(faults.slow) ? 60 * MILLI : 2 * MILLI));
    }

    private static StoreUnavailableException dropped() {
        return new StoreUnavailableException("The simulation dropped the connection.", null);
    }
}
