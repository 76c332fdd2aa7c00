package dev.junkfood.ceb;

import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.internal.health.HealthCheck;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;

/** How a bus and its store are doing, at one moment. Immutable. While the bus is down, every figure is 0. */
public final class Health {
    /** The kinds that {@link #problems} sums up in words of its own. */
    private static final Set<Finding.Kind> COUNTED = Set.of(Finding.Kind.DEAD_LETTER, Finding.Kind.ROW_SET_ASIDE);

    private final HealthCheck.Result result;

    private Health(HealthCheck.Result result) {
        this.result = result;
    }

    static Health down(String reason, Duration age) {
        Finding down = new Finding(
                Finding.Kind.DOWN,
                "",
                age,
                reason,
                "The bus goes on by itself once a store is back; otherwise start it again.");
        return new Health(new HealthCheck.Result(Map.of(), List.of(), List.of(down)));
    }

    static Health check(HealthCheck check, Supplier<Duration> outageAge) {
        try {
            return new Health(check.run());
        } catch (RuntimeException e) {
            return down(String.valueOf(e.getMessage()), outageAge.get());
        }
    }

    /** Returns whether the bus is open, has the right keys, and its store answers. Stuck work does not count: see {@link #findings}. */
    public boolean isUp() {
        return findings().stream().noneMatch(finding -> finding.kind() == Finding.Kind.DOWN);
    }

    /** Returns whatever has stopped moving, each with its age and the remedy. Of commands and rows it has the oldest 20 of a kind. */
    public List<Finding> findings() {
        return result.findings();
    }

    /** Returns the {@link #findings} as a sentence or two each, with dead letters and rows that are set aside only counted. */
    public List<String> problems() {
        List<String> problems = new ArrayList<>();
        if (deadLetters() > 0) {
            problems.add("Dead letters wait to be retried or discarded: " + deadLetters() + ".");
        }
        if (setAside() > 0) {
            problems.add("Pending rows are set aside as damaged or wrongly signed: " + setAside() + ".");
        }
        findings().stream()
                .filter(finding -> !COUNTED.contains(finding.kind()))
                .forEach(finding -> problems.add(finding.problem()));
        return List.copyOf(problems);
    }

    /** Returns how many commits, of all nodes, wait for the sequencer. */
    public long unsequenced() {
        return count(PendingRow.State.FINISHED);
    }

    /** Returns how many commands wait for a worker. */
    public long queued() {
        return count(PendingRow.State.QUEUED);
    }

    /** Returns how many commands are out of attempts. */
    public long deadLetters() {
        return count(PendingRow.State.DEAD);
    }

    /** Returns how many pending rows are set aside as damaged or wrongly signed. */
    public long setAside() {
        return count(PendingRow.State.SET_ASIDE);
    }

    /** Returns every subscription in the store. */
    public List<SubscriptionStatus> subscriptions() {
        return result.subscriptions();
    }

    @Override
    public String toString() {
        return (isUp() ? "up" : "down") + (problems().isEmpty() ? "" : ": " + String.join(" ", problems()));
    }

    private long count(PendingRow.State state) {
        return result.rows().getOrDefault(state, 0L);
    }
}
