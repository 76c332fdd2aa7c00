package dev.junkfood.benchmarks.bus;

import dev.junkfood.benchmarks.harness.Comparison;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.harness.WarmUp;
import dev.junkfood.benchmarks.server.ChildJvm;
import dev.junkfood.benchmarks.widget.Widgets;
import java.util.List;
import java.util.function.DoubleSupplier;

/**
 * Compares the two in-memory sides in a process with a fixed heap. Both keep every record, so in a heap that grows and
 * shrinks, whichever run happens to touch new pages is three times as slow as the next.
 */
public final class InMemory {
    private static final int HEAP_MEGABYTES = 1024;

    private InMemory() {}

    static Comparison compare(Effort effort) {
        ProcessBuilder command = ChildJvm.running(InMemory.class, HEAP_MEGABYTES, effort.name());
        if (effort != Effort.SMOKE) {
            command.command().addAll(1, List.of("-Xms" + HEAP_MEGABYTES + "m", "-XX:+AlwaysPreTouch"));
        }
        try (ChildJvm child = new ChildJvm(command)) {
            List<String> lines = child.awaitSuccess();
            return new Comparison(speeds(lines, "ours "), speeds(lines, "theirs "));
        }
    }

    /** Takes the effort, and prints each run's side and speed. */
    public static void main(String[] args) {
        Effort effort = Effort.valueOf(args[0]);
        Load load = Load.of(Widgets.SENDERS, effort.pick(100, 60_000, 200_000));
        DoubleSupplier ours = () -> rate(OurSender.inMemory(), load);
        DoubleSupplier axon = () -> rate(AxonSender.inMemory(), load);
        WarmUp.untilCompiled(effort.millis(0, 6_000, 40_000), () -> Comparison.alternate(1, ours, axon));
        Comparison runs = Comparison.alternate(effort.pick(1, 3, 9), ours, axon);
        runs.ours().forEach(speed -> System.out.println("ours " + speed));
        runs.theirs().forEach(speed -> System.out.println("theirs " + speed));
    }

    /** Neither side pays for collecting what the other left. */
    private static double rate(Sender sender, Load load) {
        System.gc();
        return sender.rate(load);
    }

    private static List<Double> speeds(List<String> lines, String side) {
        return lines.stream()
                .filter(line -> line.startsWith(side))
                .map(line -> Double.valueOf(line.substring(side.length())))
                .toList();
    }
}
