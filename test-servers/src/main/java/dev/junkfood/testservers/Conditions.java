package dev.junkfood.testservers;

import com.mongodb.MongoException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/** Waits for a server to reach a state. A server that fails to answer has not reached it yet. */
final class Conditions {
    private static final Duration LIMIT = Duration.ofMinutes(2);
    private static final Duration INTERVAL = Duration.ofMillis(50);

    private Conditions() {}

    static void await(String what, BooleanSupplier condition) {
        awaitValue(what, () -> Optional.of(what).filter(unused -> condition.getAsBoolean()));
    }

    static <T> T awaitValue(String what, Supplier<Optional<T>> attempt) {
        long deadline = System.nanoTime() + LIMIT.toNanos();
        MongoException last = null;
        while (System.nanoTime() - deadline < 0) {
            try {
                Optional<T> value = attempt.get();
                if (value.isPresent()) {
                    return value.get();
                }
            } catch (MongoException e) {
                last = e;
            }
            LockSupport.parkNanos(INTERVAL.toNanos());
        }
        throw new IllegalStateException("Waited " + LIMIT.toSeconds() + " s in vain for " + what + ".", last);
    }
}
