package dev.junkfood.ceb.metrics;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Health;
import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.subscription.SubscriptionStatus;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * Publishes a bus's figures to Micrometer, which the application must have as a dependency of its own. Thread-safe.
 *
 * <p>The timer {@code ceb.commands} has the tags {@code type} and {@code outcome}. The gauges are {@code ceb.up},
 * {@code ceb.queue.size}, {@code ceb.queue.dead}, {@code ceb.sequencer.lag}, and {@code ceb.subscription.lag} and
 * {@code ceb.subscription.parked} with the tag {@code name}, and {@code ceb.stuck} and {@code ceb.stuck.age} with the
 * tag {@code kind}. They share one {@link Bus#health()} a second at most, and
 * read NaN while the store is down. A new subscription's gauges appear after the next reading.
 */
@SuppressWarnings("exports") // Micrometer is optional, so a module that does not use this class need not read it.
public final class BusMetrics implements MeterBinder {
    private static final long FRESH = TimeUnit.SECONDS.toNanos(1);

    private final Bus bus;
    private final List<MeterRegistry> registries = new CopyOnWriteArrayList<>();
    private final Set<String> subscriptions = ConcurrentHashMap.newKeySet();
    private @Nullable Health health;
    private long readAt;

    /** Makes metrics for a bus. Nothing is measured until {@link #bindTo}. */
    public BusMetrics(Bus bus) {
        this.bus = requireNonNull(bus, "bus");
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        Map<List<String>, Timer> timers = new ConcurrentHashMap<>();
        bus.observe((type, outcome, took) -> timers.computeIfAbsent(
                        List.of(type, outcome), key -> registry.timer("ceb.commands", "type", type, "outcome", outcome))
                .record(took));
        Gauge.builder("ceb.up", () -> health().isUp() ? 1 : 0).register(registry);
        gauge("ceb.queue.size", Health::queued).register(registry);
        gauge("ceb.queue.dead", Health::deadLetters).register(registry);
        gauge("ceb.sequencer.lag", Health::unsequenced).register(registry);
        for (Finding.Kind kind : EnumSet.complementOf(EnumSet.of(Finding.Kind.DOWN))) {
            gauge("ceb.stuck", now -> ages(now, kind).count())
                    .tag("kind", kind.toString())
                    .register(registry);
            gauge("ceb.stuck.age", now -> ages(now, kind).max().orElse(0))
                    .tag("kind", kind.toString())
                    .baseUnit("seconds")
                    .register(registry);
        }
        registries.add(registry);
        subscriptions.forEach(name -> bindSubscription(name, registry));
        health();
    }

    private void bindSubscription(String name, MeterRegistry registry) {
        gauge("ceb.subscription.lag", now -> sum(now, name, SubscriptionStatus::lag))
                .tag("name", name)
                .register(registry);
        gauge(
                        "ceb.subscription.parked",
                        now -> sum(now, name, status -> status.parked().size()))
                .tag("name", name)
                .register(registry);
    }

    private Gauge.Builder<Supplier<Number>> gauge(String name, ToLongFunction<Health> figure) {
        return Gauge.builder(name, () -> {
            Health now = health();
            return now.isUp() ? (double) figure.applyAsLong(now) : Double.NaN;
        });
    }

    private Health health() {
        Health now = recentHealth();
        for (SubscriptionStatus status : now.subscriptions()) {
            if (subscriptions.add(status.name())) {
                registries.forEach(registry -> bindSubscription(status.name(), registry));
            }
        }
        return now;
    }

    private synchronized Health recentHealth() {
        if (health == null || System.nanoTime() - readAt > FRESH) {
            health = bus.health();
            readAt = System.nanoTime();
        }
        return health;
    }

    private static LongStream ages(Health health, Finding.Kind kind) {
        return health.findings().stream()
                .filter(finding -> finding.kind() == kind)
                .mapToLong(finding -> finding.age().toSeconds());
    }

    private static long sum(Health health, String name, ToLongFunction<SubscriptionStatus> figure) {
        return health.subscriptions().stream()
                .filter(status -> status.name().equals(name))
                .mapToLong(figure)
                .sum();
    }
}
