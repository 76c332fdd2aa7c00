package dev.junkfood.benchmarks.harness;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Callable;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** The JMH benchmark. Each iteration times the next side of a contest, so that the sides alternate within one fork. */
@State(Scope.Thread)
public class AlternatingBenchmark {
    @Param("")
    public String type = "";

    @Param("")
    public String constant = "";

    private Contest.Sides sides = Contest.Sides.of(List.of());
    private Callable<Object> current = Object::new;
    private int turn;

    /** Sets up the contest that the parameters name. */
    @Setup(Level.Trial)
    public void open() throws ClassNotFoundException {
        sides = Arrays.stream(Class.forName(type).asSubclass(Contest.class).getEnumConstants())
                .filter(contest -> contest.name().equals(constant))
                .findFirst()
                .orElseThrow()
                .open();
    }

    /** Goes on to the next side. */
    @Setup(Level.Iteration)
    public void nextSide() {
        current = sides.operations().get(turn++ % sides.operations().size());
    }

    /** Runs the side's operation once. */
    @Benchmark
    public Object operation() throws Exception {
        return current.call();
    }

    /** Frees the contest. */
    @TearDown(Level.Trial)
    public void close() {
        sides.close().run();
    }
}
