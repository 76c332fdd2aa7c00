package dev.junkfood.ceb.internal.send;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bus's observers. While there are none, nothing is timed. */
public final class Observers {
    private static final Logger LOG = LoggerFactory.getLogger(Observers.class);

    private final List<Observer> observers = new CopyOnWriteArrayList<>();

    public void add(Observer observer) {
        observers.add(observer);
    }

    public <T> T time(String type, Supplier<T> work, Function<T, String> outcomeOf) {
        if (observers.isEmpty()) {
            return work.get();
        }
        long start = System.nanoTime();
        String outcome = "failed";
        try {
            T result = work.get();
            outcome = outcomeOf.apply(result);
            return result;
        } finally {
            announce(type, outcome, Duration.ofNanos(System.nanoTime() - start));
        }
    }

    private void announce(String type, String outcome, Duration took) {
        for (Observer observer : observers) {
            try {
                observer.ended(type, outcome, took);
            } catch (RuntimeException e) {
                LOG.warn("An observer failed on a {} command, which is not affected.", type, e);
            }
        }
    }

    /** As {@code CommandObserver}. */
    public interface Observer {
        void ended(String type, String outcome, Duration took);
    }
}
