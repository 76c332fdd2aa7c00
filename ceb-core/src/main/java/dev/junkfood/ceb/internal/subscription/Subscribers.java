package dev.junkfood.ceb.internal.subscription;

import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The subscriptions and listeners that this node runs. */
public final class Subscribers {
    private final RunnerFactory factory;
    private final List<Subscriber> subscribers = new ArrayList<>();
    private boolean stopped;

    public Subscribers(RunnerFactory factory) {
        this.factory = factory;
    }

    /**
     * Starts a named subscription to these stored types, or to all if there are none.
     *
     * @param typed whether the handler needs each event's class
     */
    public SubscriptionRunner subscribe(
            String name, SubscriptionOptions options, Set<String> types, boolean typed, Delivery delivery) {
        checkCanStart(name);
        SubscriptionRunner runner = factory.runner(name, options, types, typed, delivery);
        start(runner, name);
        return runner;
    }

    public Subscriber listen(Delivery delivery) {
        Subscriber listener = factory.listener(delivery);
        start(listener, null);
        return listener;
    }

    public void stop(Subscriber subscriber, long deadline) {
        synchronized (this) {
            if (!subscribers.remove(subscriber)) {
                return;
            }
        }
        subscriber.stop();
        subscriber.join(deadline);
    }

    public void stopAll(long deadline) {
        List<Subscriber> all;
        synchronized (this) {
            stopped = true;
            all = List.copyOf(subscribers);
            subscribers.clear();
        }
        all.forEach(Subscriber::stop);
        all.forEach(subscriber -> subscriber.join(deadline));
    }

    synchronized List<SubscriptionRunner> runners() {
        return subscribers.stream()
                .filter(SubscriptionRunner.class::isInstance)
                .map(SubscriptionRunner.class::cast)
                .toList();
    }

    Optional<SubscriptionRunner> runner(@Nullable String name) {
        return runners().stream().filter(runner -> runner.name().equals(name)).findFirst();
    }

    private synchronized void start(Subscriber subscriber, @Nullable String name) {
        checkCanStart(name);
        subscribers.add(subscriber);
        subscriber.start();
    }

    private synchronized void checkCanStart(@Nullable String name) {
        if (stopped) {
            throw new IllegalStateException("The bus is closed. Subscribe on a bus that is open.");
        }
        if (runner(name).isPresent()) {
            throw new IllegalArgumentException("This bus already has a subscription named \"" + name
                    + "\". Give each its own name, or close the first.");
        }
    }
}
