package dev.junkfood.ceb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class BackPressureTest {
    @Test
    void sendersInLineEachWriteAPageUntilHalfOfTheLimitIsLeft() throws InterruptedException {
        Store store = new InMemoryStore();
        try (Bus bus = Widgets.builder(store).build()) {
            Runnable send = () -> bus.sendCommand("widget_create", Map.of("name", "Sprocket"));
            IntStream.range(0, 5_000).forEach(i -> send.run());
            List<Thread> senders =
                    Stream.generate(() -> new Thread(send)).limit(5).toList();

            // The first sender's round stops at the ledger's monitor, and the others line up behind it.
            synchronized (store.ledger()) {
                senders.forEach(Thread::start);
                await().until(() -> senders.stream()
                                .filter(sender -> sender.getState() == Thread.State.TIMED_WAITING)
                                .count()
                        == 4);
            }
            for (Thread sender : senders) {
                sender.join();
            }

            assertThat(store.pending().count(PendingRow.State.FINISHED)).isEqualTo(2_005);
        }
    }
}
