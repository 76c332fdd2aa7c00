package dev.junkfood.benchmarks.harness;

import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/** Two sides' speeds, in operations a second. The runs at one index were made next to each other. */
public record Comparison(List<Double> ours, List<Double> theirs) {
    /** Runs the sides in turn. Each goes first in every other round, so that a drift favours neither. */
    public static Comparison alternate(int rounds, DoubleSupplier ourRun, DoubleSupplier theirRun) {
        List<Double> ours = new ArrayList<>();
        List<Double> theirs = new ArrayList<>();
        for (int round = 0; round < rounds; round++) {
            if (round % 2 == 0) {
                ours.add(ourRun.getAsDouble());
                theirs.add(theirRun.getAsDouble());
            } else {
                theirs.add(theirRun.getAsDouble());
                ours.add(ourRun.getAsDouble());
            }
        }
        return new Comparison(ours, theirs);
    }

    /** Returns each round's ratio of our speed to theirs. */
    public Samples ratios() {
        return new Samples(IntStream.range(0, ours.size())
                .mapToObj(round -> ours.get(round) / theirs.get(round))
                .toList());
    }
}
