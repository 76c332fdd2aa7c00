package dev.junkfood.ceb.spring.internal.bus;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Subscription;
import dev.junkfood.ceb.spring.Subscribers;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiPredicate;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.SmartApplicationListener;
import org.springframework.core.Ordered;

/** Starts workers and subscriptions once the application is ready, and stops them before any bean stops. Thread-safe. */
final class BusLifecycle implements Subscribers, SmartInitializingSingleton, SmartLifecycle, SmartApplicationListener {
    private final ConfigurableApplicationContext context;
    private final boolean ownsWorkers;
    private final boolean staysPaused;
    private final Map<String, CompletableFuture<Subscription>> subscriptions = new ConcurrentHashMap<>();
    private List<SubscriptionMethod> methods = List.of();
    private boolean ready;
    private volatile boolean running;

    BusLifecycle(ConfigurableApplicationContext context, boolean ownsWorkers, boolean staysPaused) {
        this.context = context;
        this.ownsWorkers = ownsWorkers;
        this.staysPaused = staysPaused;
        // Only SpringApplication announces that a context is ready, and this bean is its mark.
        ready = !context.containsLocalBean("springApplicationArguments");
    }

    @Override
    public synchronized void afterSingletonsInstantiated() {
        methods = SubscriptionMethod.findAll(context.getBeanFactory());
        methods.forEach(method -> subscriptions.put(method.name(), new CompletableFuture<>()));
    }

    @Override
    public boolean supportsEventType(Class<? extends ApplicationEvent> type) {
        return type == ApplicationReadyEvent.class || type == ContextClosedEvent.class;
    }

    /** The closing event comes before every lifecycle phase, so handlers never meet a bean that has stopped. */
    @Override
    public synchronized void onApplicationEvent(ApplicationEvent event) {
        if (event instanceof ApplicationReadyEvent started && context.equals(started.getApplicationContext())) {
            ready = true;
            start();
        } else if (event instanceof ContextClosedEvent closed && context.equals(closed.getApplicationContext())) {
            stop();
        }
    }

    @Override
    public int getOrder() {
        return Ordered.HIGHEST_PRECEDENCE;
    }

    @Override
    public synchronized void start() {
        if (!ready || running) {
            return;
        }
        running = true;
        for (SubscriptionMethod method : methods) {
            subscription(method.name()).complete(method.subscribe(context.getBean(Bus.class)));
        }
        if (ownsWorkers && !staysPaused) {
            context.getBean(Bus.class).resumeWorkers();
        }
    }

    @Override
    public synchronized void stop() {
        if (!running) {
            return;
        }
        running = false;
        if (ownsWorkers && !context.getBean(Bus.class).pauseWorkers()) {
            LoggerFactory.getLogger(Bus.class)
                    .warn(
                            "A queued command is still running after ceb.close-wait, and the application is stopping. If it is interrupted, it will run again. Raise ceb.close-wait to let it finish.");
        }
        for (SubscriptionMethod method : methods) {
            CompletableFuture<Subscription> started = subscription(method.name());
            if (started.isDone()) {
                subscriptions.put(method.name(), new CompletableFuture<>());
                started.join().close();
            }
        }
    }

    @Override
    public boolean isRunning() {
        return running;
    }

    @Override
    public boolean await(String name, Outcome outcome, Duration timeout) {
        return await(name, timeout, (subscription, left) -> subscription.await(outcome, left));
    }

    @Override
    public boolean awaitCaughtUp(String name, Duration timeout) {
        return await(name, timeout, Subscription::awaitCaughtUp);
    }

    /** A request can arrive before the application is ready, so the wait includes the subscription's start. */
    private boolean await(String name, Duration timeout, BiPredicate<Subscription, Duration> wait) {
        long began = System.nanoTime();
        try {
            Subscription subscription =
                    subscription(name).get(TimeUnit.NANOSECONDS.convert(timeout), TimeUnit.NANOSECONDS);
            Duration left = timeout.minusNanos(System.nanoTime() - began);
            return wait.test(subscription, left.isNegative() ? Duration.ZERO : left);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return false;
        } catch (TimeoutException | ExecutionException e) {
            return false;
        }
    }

    private CompletableFuture<Subscription> subscription(String name) {
        CompletableFuture<Subscription> found = subscriptions.get(name);
        if (found == null) {
            throw new IllegalArgumentException("No method has @Subscribe(\"" + name + "\"). Use one of "
                    + new TreeSet<>(subscriptions.keySet()) + ".");
        }
        return found;
    }
}
