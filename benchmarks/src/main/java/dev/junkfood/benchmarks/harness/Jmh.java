package dev.junkfood.benchmarks.harness;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Times a contest with JMH, in a fork of its own. */
public final class Jmh {
    private Jmh() {}

    /** Compares our side with the fastest peer, once all sides have given the same result. */
    public static Comparison compare(Contest contest, Effort effort) throws Exception {
        int sides = agreeingSides(contest);
        TimeValue time = TimeValue.milliseconds(effort.pick(5, 300, 600));
        List<Double> scores = new Runner(new OptionsBuilder()
                        .include(Pattern.quote(AlternatingBenchmark.class.getName()))
                        .param("type", contest.getClass().getName())
                        .param("constant", contest.name())
                        .forks(effort.pick(0, 1, 1))
                        .warmupIterations(sides * effort.pick(1, 5, 5))
                        .warmupTime(time)
                        .measurementIterations(sides * effort.pick(1, 5, 9))
                        .measurementTime(time)
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle().getBenchmarkResults().stream()
                        .flatMap(fork -> fork.getIterationResults().stream())
                        .map(iteration -> iteration.getPrimaryResult().getScore())
                        .toList();
        List<List<Double>> bySide = IntStream.range(0, sides)
                .mapToObj(side -> IntStream.iterate(side, turn -> turn < scores.size(), turn -> turn + sides)
                        .mapToObj(scores::get)
                        .toList())
                .toList();
        return new Comparison(
                bySide.get(0),
                Collections.max(
                        bySide.subList(1, sides), Comparator.comparingDouble(peer -> new Samples(peer).median())));
    }

    private static int agreeingSides(Contest contest) throws Exception {
        Contest.Sides sides = contest.open();
        try {
            Set<String> results = new HashSet<>();
            for (Callable<Object> operation : sides.operations()) {
                Object result = operation.call();
                results.add(result instanceof byte[] bytes ? Arrays.toString(bytes) : result.toString());
            }
            Check.count("result from the sides of " + contest.name(), 1, results.size());
            return sides.operations().size();
        } finally {
            sides.close().run();
        }
    }
}
