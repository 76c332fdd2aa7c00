package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.InMemoryStore;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class PausedWorkersTest {
    record Job() implements Command {}

    @Test
    void aBusThatIsBuiltPausedQueuesCommandsAndPerformsThemOnceItIsResumed() {
        try (Bus bus =
                Accounts.builder(new InMemoryStore()).delayAll().workersPaused().build()) {
            String id = bus.sendCommand(new Accounts.Deposit("a", 1)).id();
            bus.step();
            assertThat(status(bus, id)).isEqualTo(CommandStatus.QUEUED);

            bus.resumeWorkers();
            bus.step();

            assertThat(status(bus, id)).isEqualTo(CommandStatus.PERFORMED);
        }
    }

    @Test
    void pausingWaitsForTheRunningCommandAndSaysWhenItIsStillRunning() throws Exception {
        CountDownLatch started = new CountDownLatch(1);
        CountDownLatch finish = new CountDownLatch(1);
        try (Bus bus = Bus.builder(new InMemoryStore())
                .handle(Job.class, (job, context) -> {
                    started.countDown();
                    finish.await();
                })
                .delayAll()
                .closeWait(Duration.ofMillis(100))
                .build()) {
            String id = bus.sendCommand(new Job()).id();
            assertThat(started.await(20, TimeUnit.SECONDS)).isTrue();

            assertThat(bus.pauseWorkers()).isFalse();
            finish.countDown();
            await().until(bus::pauseWorkers);

            assertThat(status(bus, id)).isEqualTo(CommandStatus.PERFORMED);
        }
    }

    private static CommandStatus status(Bus bus, String id) {
        return bus.audit().command(id).orElseThrow().command().status();
    }
}
