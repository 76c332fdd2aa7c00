package dev.junkfood.benchmarks.harness;

import java.util.List;
import java.util.concurrent.Callable;

/** Small operations that give the same result, for JMH to time. An enum implements it, so that a fork can find it. */
public interface Contest {
    /** Returns the enum constant's name. */
    String name();

    /** Sets up the operations. */
    Sides open();

    /** Our operation and then the peers', and how to free what they hold. */
    record Sides(List<Callable<Object>> operations, Runnable close) {
        /** Returns operations that hold nothing. */
        public static Sides of(List<Callable<Object>> operations) {
            return new Sides(operations, () -> {});
        }
    }
}
