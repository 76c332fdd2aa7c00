package dev.junkfood.benchmarks.harness;

import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongConsumer;

/** Threads that repeat an operation, each waiting for its own to end, until a count or a time is reached. */
public record Load(int threads, long most, Duration longest) {
    /** Returns a load that goes on for a time. */
    public static Load lasting(int threads, Duration time) {
        return new Load(threads, Long.MAX_VALUE, time);
    }

    /** Returns a load of so many operations. */
    public static Load of(int threads, long count) {
        return new Load(threads, count, Duration.ofDays(1));
    }

    /** Waits, to let time pass on purpose. */
    public static void pause(Duration time) {
        long end = System.nanoTime() + time.toNanos();
        for (long left = time.toNanos(); left > 0; left = end - System.nanoTime()) {
            LockSupport.parkNanos(left);
        }
    }

    /** Returns operations a second. The time includes {@code finish}, which is told how many there were. */
    public double rate(LongConsumer operation, LongConsumer finish) {
        long start = System.nanoTime();
        long count = run(operation);
        finish.accept(count);
        return count * 1e9 / (System.nanoTime() - start);
    }

    /** Returns operations a second. */
    public double rate(LongConsumer operation) {
        return rate(operation, count -> {});
    }

    /** Calls the operation with 0, 1, 2 and so on, and returns how many calls there were. One failure fails it. */
    public long run(LongConsumer operation) {
        long end = System.nanoTime() + longest.toNanos();
        AtomicLong next = new AtomicLong();
        AtomicBoolean stop = new AtomicBoolean();
        Callable<Boolean> repeat = () -> {
            try {
                for (long number = next.getAndIncrement(); number < most; number = next.getAndIncrement()) {
                    operation.accept(number);
                    if (stop.get() || System.nanoTime() - end >= 0) {
                        break;
                    }
                }
                return true;
            } finally {
                stop.set(true);
            }
        };
        ExecutorService pool = Executors.newFixedThreadPool(threads);
        try {
            for (Future<Boolean> thread : pool.invokeAll(Collections.nCopies(threads, repeat))) {
                thread.get();
            }
            return Math.min(next.get(), most);
        } catch (ExecutionException e) {
            throw new IllegalStateException("An operation failed.", e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The run was interrupted.", e);
        } finally {
            pool.shutdownNow();
        }
    }
}
