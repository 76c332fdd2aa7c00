package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import dev.junkfood.ceb.Widgets.ActCommand;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class ClosingTest {
    private static final SendOptions QUEUED = SendOptions.defaults().withId("c").withRunAt(Instant.EPOCH);

    private final Store store = new InMemoryStore();
    private final CountDownLatch running = new CountDownLatch(1);
    private final CountDownLatch released = new CountDownLatch(1);

    private BusBuilder blocking() {
        return Bus.builder(store)
                .register(ActCommand.class, Widgets.WidgetCreatedEvent.class)
                .service(Widgets.Action.class, context -> {
                    running.countDown();
                    released.await();
                    context.sendEvent(new Widgets.WidgetCreatedEvent("a"));
                });
    }

    @Test
    void runningWorkFinishesAndIsSequencedAndNoThreadIsLeft() throws Exception {
        Bus bus = blocking().closeWait(Duration.ofMinutes(1)).build();
        bus.subscribe("all", event -> {});
        bus.listen(event -> {});
        bus.sendCommand(new ActCommand(), QUEUED);
        running.await();

        CompletableFuture<Void> closing = CompletableFuture.runAsync(bus::close);
        await().until(() -> !bus.health().isUp());
        assertThatThrownBy(() -> bus.sendCommand(new ActCommand())).hasMessageContaining("closed");
        released.countDown();
        closing.get();

        assertThat(AuditLog.readOnly(store).lastPosition()).isOne();
        assertThat(busThreads()).isEmpty();
    }

    @Test
    void workThatOutlastsTheLimitIsInterruptedAndGoesBackToTheQueue() throws Exception {
        Bus bus = blocking().closeWait(Duration.ofMillis(20)).build();
        bus.sendCommand(new ActCommand(), QUEUED);
        running.await();

        bus.close();

        assertThat(AuditLog.readOnly(store).command("c").orElseThrow().command().status())
                .isEqualTo(CommandStatus.QUEUED);
        assertThat(busThreads()).isEmpty();
    }

    @Test
    void aLiveNodeRenewsTheLeaseOfALongCommand() throws Exception {
        try (Bus bus = blocking().lease(Duration.ofSeconds(2)).build()) {
            CompletableFuture<Outcome> send = CompletableFuture.supplyAsync(() ->
                    bus.sendCommand(new ActCommand(), SendOptions.defaults().withId("c")));
            running.await();
            Instant firstEnd =
                    store.pending().find(List.of("c")).get(0).wakeAt().orElseThrow();

            await().atMost(Duration.ofMinutes(1)).until(() -> store.now().isAfter(firstEnd.plusSeconds(1)));
            released.countDown();

            assertThat(send.get().status()).isEqualTo(Outcome.Status.PERFORMED);
        }
    }

    private static List<String> busThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("ceb-"))
                .toList();
    }
}
