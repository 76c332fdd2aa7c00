package dev.junkfood.benchmarks.harness;

import java.lang.management.CompilationMXBean;
import java.lang.management.ManagementFactory;
import java.time.Duration;

/** On a small machine the compiler takes a whole core while it works, so a fixed warm-up would measure the compiler. */
public final class WarmUp {
    private static final double QUIET_SHARE = 0.15;
    private static final int QUIET_RUNS = 2;

    private WarmUp() {}

    /** Repeats a run until the compiler has been all but idle for two in a row, or the time is up. */
    public static void untilCompiled(Duration longest, Runnable run) {
        CompilationMXBean compiler = ManagementFactory.getCompilationMXBean();
        long deadline = System.nanoTime() + longest.toNanos();
        for (int quiet = 0; quiet < QUIET_RUNS && System.nanoTime() - deadline < 0; ) {
            long compiledMillis = compiler.getTotalCompilationTime();
            long start = System.nanoTime();
            run.run();
            double share = (compiler.getTotalCompilationTime() - compiledMillis) * 1e6 / (System.nanoTime() - start);
            quiet = share < QUIET_SHARE ? quiet + 1 : 0;
        }
    }
}
