package dev.junkfood.ceb.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.InMemoryStore;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BusMetricsTest {
    @Test
    void commandsTheQueueAndLagAreMeasured() {
        MeterRegistry registry = new SimpleMeterRegistry();
        try (Bus bus = Bus.builder(new InMemoryStore())
                .register(PingCommand.class, PingedEvent.class)
                .retries(new RetryPolicy(1, Duration.ZERO, Duration.ZERO))
                .steppedByHand()
                .build()) {
            // snippet: metrics
            new BusMetrics(bus).bindTo(registry);
            // end snippet
            bus.subscribe("stuck", event -> {
                throw new IllegalStateException("broken");
            });
            bus.sendCommand("ping", Map.of());
            bus.sendCommand("ping", Map.of("fail", "perhaps"));
            bus.sendCommand("ping", Map.of("fail", true), SendOptions.defaults().withRunAt(Instant.EPOCH));
            bus.sendCommand(
                    "ping",
                    Map.of(),
                    SendOptions.defaults().withRunAt(Instant.now().plus(Duration.ofDays(1))));
            bus.step();
            bus.sendCommand("ping", Map.of());

            await().ignoreExceptions()
                    .untilAsserted(() -> assertThat(Stream.of(
                                            "up", "queue.size", "queue.dead", "sequencer.lag", "subscription.lag")
                                    .map(name ->
                                            registry.get("ceb." + name).gauge().value()))
                            .containsOnly(1.0));
            assertThat(Stream.of("performed", "invalid", "queued", "failed")
                            .map(outcome -> registry.get("ceb.commands")
                                    .tags("type", "ping", "outcome", outcome)
                                    .timer()
                                    .count()))
                    .containsExactly(2L, 1L, 2L, 1L);
            assertThat(bus.health().problems())
                    .containsExactly(
                            "Dead letters wait to be retried or discarded: 1.",
                            "The subscription \"stuck\" is blocked after position 0.");
        }
    }

    static class PingCommand extends BaseCommand {
        public boolean fail;

        @Override
        public void perform(CommandContext context) {
            if (fail) {
                throw new IllegalStateException("broken");
            }
            context.sendEvent(new PingedEvent());
        }
    }

    static class PingedEvent extends BaseEvent {}
}
