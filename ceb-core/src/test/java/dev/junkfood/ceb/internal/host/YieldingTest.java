package dev.junkfood.ceb.internal.host;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class YieldingTest {
    private long now;
    private long eachYield = 1_000;
    private int yields;
    private final Yielding yielding = new Yielding(
            () -> {
                yields++;
                now += eachYield;
            },
            () -> now);

    /** Returns how often it gave way in so many waits, each of which would end after so many yields. */
    private int yieldsIn(int waits, int needed) {
        int before = yields;
        for (int i = 0; i < waits; i++) {
            int end = yields + needed;
            yielding.until(() -> yields >= end);
        }
        return yields - before;
    }

    @Test
    void itGoesOnWhileWaitsAreShort() {
        assertThat(yieldsIn(4 * Yielding.TRIAL, 3)).isEqualTo(12 * Yielding.TRIAL);
    }

    @Test
    void longWaitsGetAFewYieldsAndThenEverLongerRestsUntilATrialPays() {
        for (int rest : List.of(1, 4, 16, 64, 64)) {
            assertTrialThenRest(rest);
        }
        assertThat(yieldsIn(2 * Yielding.TRIAL, 1)).isEqualTo(2 * Yielding.TRIAL);
        assertTrialThenRest(1);
        assertThat(yieldsIn(1, 1)).isOne();
    }

    private void assertTrialThenRest(int trials) {
        assertThat(yieldsIn(Yielding.TRIAL, 1_000)).isEqualTo(Yielding.TRIAL * Yielding.MOST_YIELDS);
        assertThat(yieldsIn(trials * Yielding.TRIAL, 1_000)).isZero();
    }

    @Test
    void aLongJobGivesWayOnlyWhileSomeoneWaits() {
        yielding.until(() -> {
            yielding.letWaitersRun();
            return true;
        });
        assertThat(yields).isOne();

        yielding.letWaitersRun();
        assertThat(yields).isOne();
    }

    @Test
    void itLeavesOffWhenOtherThreadsKeepTheProcessor() {
        eachYield = Yielding.SLOW_YIELD + 1;

        assertThat(yieldsIn(2 * Yielding.TRIAL, 3)).isEqualTo(Yielding.TRIAL);
    }
}
