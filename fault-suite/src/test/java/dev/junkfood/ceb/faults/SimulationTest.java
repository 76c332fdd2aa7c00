package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final long FIRST_SEED = Long.getLong("simulation.seed", 1);
    private static final long SCHEDULES = Long.getLong("simulation.schedules", 1_000);

    @Test
    void everyGuaranteeHoldsInEverySchedule() {
        runSchedules(SCHEDULES, Simulation::run);
    }

    /** Two readers each get a round trip of their own, so it takes more clients and subjects to share one. */
    @Test
    @Tag("slow")
    void everyGuaranteeHoldsWhenManyClientsShareHistoryReads() {
        Map<String, Long> tally = runSchedules(100, seed -> Simulation.run(seed, true));

        assertThat(tally.get("shared history reads")).isGreaterThanOrEqualTo(50);
    }

    /** Fails if any schedule found something wrong, and returns what happened in all of them. */
    private static Map<String, Long> runSchedules(long schedules, LongFunction<Simulation.Result> schedule) {
        Map<String, Long> tally = new TreeMap<>();
        List<String> failures = new ArrayList<>();

        for (long seed = FIRST_SEED; seed < FIRST_SEED + schedules && failures.size() < 8; seed++) {
            Simulation.Result result = schedule.apply(seed);
            result.tally().forEach((name, count) -> tally.merge(name, count, Long::sum));
            if (!result.findings().isEmpty()) {
                failures.add("\n-Dsimulation.seed=" + seed + " -Dsimulation.schedules=1 "
                        + result.findings().stream().limit(3).toList());
            }
        }

        System.out.println(schedules + " schedules: " + tally);
        assertThat(failures).isEmpty();
        return tally;
    }

    @Test
    @Tag("slow")
    void aSeedGivesTheSameRunEveryTime() {
        for (long seed = 1; seed <= 20; seed++) {
            assertThat(Simulation.run(seed)).isEqualTo(Simulation.run(seed)).isNotEqualTo(Simulation.run(seed + 1));
        }
    }
}
