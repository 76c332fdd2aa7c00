package dev.junkfood.benchmarks.harness;

import java.util.List;

/** Rows that share their set-up. It starts nothing until a row needs it, so that one row can run alone. */
public interface Suite extends AutoCloseable {
    /** Returns the rows, in the order in which they run. */
    List<Row> rows();

    @Override
    default void close() {}
}
