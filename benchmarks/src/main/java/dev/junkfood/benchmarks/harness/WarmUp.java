package dev.junkfood.benchmarks.harness;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;

/** On a small machine the compiler takes a whole core while it works, so a fixed warm-up would measure the compiler. */
public final class WarmUp {
    private static final double QUIET_SHARE = 0.15;
    private static final int QUIET_RUNS = 2;

    private WarmUp() {}

    /** Repeats a run until the compiler has been all but idle for two in a row, or for at most so many runs. */
    public static void untilCompiled(int mostRuns, Runnable run) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        for (int runs = 0, quiet = 0; runs < mostRuns && quiet < QUIET_RUNS; runs++) {
            long compiledMillis = compiler.getTotalCompilationTime();
            long start = System.nanoTime();
            run.run();
            double share = (compiler.getTotalCompilationTime() - compiledMillis) * 1e6 / (System.nanoTime() - start);
            quiet = share < QUIET_SHARE ? quiet + 1 : 0;
        }
    }
}
