package dev.junkfood.ceb.internal.host;

import static org.assertj.core.api.Assertions.assertThat;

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
    void longWaitsGetAFewYieldsAndThenNoneUntilTheNextTrial() {
        assertThat(yieldsIn(Yielding.TRIAL, 1_000)).isEqualTo(Yielding.TRIAL * Yielding.MOST_YIELDS);
        assertThat(yieldsIn(Yielding.REST, 1_000)).isZero();
        assertThat(yieldsIn(2 * Yielding.TRIAL, 1)).isEqualTo(2 * Yielding.TRIAL);
    }

    @Test
    void itLeavesOffWhenOtherThreadsKeepTheProcessor() {
        eachYield = Yielding.SLOW_YIELD + 1;

        assertThat(yieldsIn(Yielding.TRIAL + Yielding.REST, 3)).isEqualTo(Yielding.TRIAL);
    }
}
