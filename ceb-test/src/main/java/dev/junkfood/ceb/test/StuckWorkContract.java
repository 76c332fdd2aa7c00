package dev.junkfood.ceb.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.health.Finding;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.junit.jupiter.api.Test;

/** Health names whatever has stopped moving, and an operator can resolve what it names. */
abstract class StuckWorkContract extends TestNodes {
    private final List<Long> delivered = new CopyOnWriteArrayList<>();

    StuckWorkContract(Store store) {
        super(store);
    }

    @Test
    void aResetActionThatThrowsIsNamed() {
        Bus bus = node();
        bus.sendCommand(work("a"));
        bus.subscribe(
                "view",
                SubscriptionOptions.defaults().withResetAction(() -> {
                    throw new IllegalStateException("The table is locked.");
                }),
                event -> delivered.add(event.record().position()));
        bus.subscriptions().reset("view", "operator");
        bus.step();

        assertThat(bus.health().problems())
                .singleElement()
                .asString()
                .contains("\"view\" cannot finish its reset action");
        bus.subscriptions().resume("view", "operator");
        bus.step();
        assertThat(delivered).containsExactly(1L);
        assertThat(findings(bus)).isEmpty();
    }

    @Test
    void aHandlerThatHangsIsNamedAndCanBeLeftBehind() {
        Bus bus = liveNode(builder -> builder.lease(Duration.ofSeconds(2)));
        bus.subscribe("view", event -> {
            if (event.record().position() == 1) {
                new CountDownLatch(1).await();
            }
            delivered.add(event.record().position());
        });
        bus.sendCommand(work("hangs"));
        bus.sendCommand(work("behind"));

        eventually(() -> findings(bus).contains(Finding.Kind.SUBSCRIPTION_HUNG));
        assertThat(bus.subscriptions().resume("view", "operator")).isTrue();
        eventually(() -> delivered.contains(2L));

        assertThat(findings(bus)).containsExactly(Finding.Kind.EVENTS_PARKED);
    }

    @Test
    void aPositionPastTheEndOfTheLogIsNamedAndSkipsNothing() {
        store.subscriptions().insert(Map.of("_id", "view", "revision", 1L, "position", 2L));
        Bus bus = node();
        bus.subscribe("view", event -> delivered.add(event.record().position()));
        bus.step();
        List.of("a", "b", "c").forEach(text -> bus.sendCommand(work(text)));
        bus.step();

        assertThat(findings(bus)).containsExactly(Finding.Kind.SUBSCRIPTION_PAST_END);
        bus.subscriptions().resume("view", "operator");
        bus.step();
        assertThat(delivered).containsExactly(1L, 2L, 3L);
    }

    @Test
    void aBlockedSubscriptionThatLeftTheCodeCanBeRemoved() {
        Bus former = node();
        former.subscribe("view", event -> {
            throw new IllegalStateException("It breaks.");
        });
        former.sendCommand(work("a"));
        former.step();
        Bus bus = node();
        assertThatThrownBy(() -> bus.subscriptions().remove("view", "operator")).hasMessageContaining("still running");
        former.close();
        advance(Duration.ofSeconds(5));

        assertThat(findings(bus)).containsExactly(Finding.Kind.SUBSCRIPTION_BLOCKED);
        assertThat(bus.subscriptions().remove("view", "operator")).isTrue();

        assertThat(findings(bus)).isEmpty();
        assertThat(bus.subscriptions().list()).isEmpty();
        assertThat(operatorRecords(bus)).containsExactly("ceb.subscription_remove performed operator");
    }

    @Test
    void aCommandThatHangsIsNamedAndCanBeInterrupted() {
        Bus bus = liveNode(builder -> builder.lease(Duration.ofSeconds(2))
                .outageWait(Duration.ofMillis(100))
                .retries(ONCE));
        script = (command, context) -> new CountDownLatch(command.text.equals("hangs") ? 1 : 0).await();
        bus.sendCommand(workOn("s", "hangs"), queued("q"));

        eventually(() -> findings(bus).contains(Finding.Kind.COMMAND_HUNG));
        assertThat(bus.queue().interrupt("q", "operator")).isTrue();

        assertThat(bus.sendCommand(workOn("s", "next")).status()).isEqualTo(Outcome.Status.PERFORMED);
        assertThat(findings(bus)).containsExactly(Finding.Kind.DEAD_LETTER);
    }

    @Test
    void closingDoesNotSpendAQueuedCommandsLastAttempt() {
        Bus closing = liveNode(builder -> builder.retries(ONCE).closeWait(Duration.ofMillis(50)));
        script = (command, context) -> new CountDownLatch(performed.size() == 1 ? 1 : 0).await();
        closing.sendCommand(work("slow"), queued("q"));
        eventually(() -> performed.size() == 1);

        closing.close();

        Bus bus = node(builder -> builder.retries(ONCE));
        eventually(() -> command(bus, "q").status() != CommandStatus.RUNNING);
        assertThat(command(bus, "q").status()).isEqualTo(CommandStatus.QUEUED);
        bus.step();
        assertThat(command(bus, "q").status()).isEqualTo(CommandStatus.PERFORMED);
    }

    private static void eventually(BooleanSupplier condition) {
        long deadline = System.nanoTime() + LONG_ENOUGH.toNanos();
        while (!condition.getAsBoolean()) {
            assertThat(System.nanoTime() - deadline).as("the time left to wait").isNegative();
            LockSupport.parkNanos(20_000_000);
        }
    }
}
