package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

class SimulationTest {
    private static final long FIRST_SEED = Long.getLong("simulation.seed", 1);
    private static final long SCHEDULES = Long.getLong("simulation.schedules", 1_000);

    @Test
    void everyGuaranteeHoldsInEverySchedule() {
        Map<String, Long> tally = new TreeMap<>();
        List<String> failures = new ArrayList<>();

        for (long seed = FIRST_SEED; seed < FIRST_SEED + SCHEDULES && failures.size() < 8; seed++) {
            Simulation.Result result = Simulation.run(seed);
            result.tally().forEach((name, count) -> tally.merge(name, count, Long::sum));
            if (!result.findings().isEmpty()) {
                failures.add("\n-Dsimulation.seed=" + seed + " -Dsimulation.schedules=1 "
                        + result.findings().stream().limit(3).toList());
            }
        }

        System.out.println(SCHEDULES + " schedules: " + tally);
        assertThat(failures).isEmpty();
    }

    @Test
    @Tag("slow")
    void aSeedGivesTheSameRunEveryTime() {
        for (long seed = 1; seed <= 20; seed++) {
            assertThat(Simulation.run(seed)).isEqualTo(Simulation.run(seed)).isNotEqualTo(Simulation.run(seed + 1));
        }
    }
}
