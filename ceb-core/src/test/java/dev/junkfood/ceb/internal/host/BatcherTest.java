package dev.junkfood.ceb.internal.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatcherTest {
    private final WokenCallers woken = new WokenCallers();
    private final List<List<Integer>> batches = new CopyOnWriteArrayList<>();

    private Batcher<Integer, Boolean> group(Consumer<List<Integer>> store) {

        return new Batcher<>(new SystemHost(), woken, writes -> {
            store.accept(writes);
            return writes.stream().map(write -> write % 2 == 0).toList();
        });
    }

    @Test
    void aLoneWriterWaitsForNobody() {
        Batcher<Integer, Boolean> group = group(batches::add);

        assertThat(group.call(1)).isFalse();
        assertThat(group.call(2)).isTrue();

        assertThat(batches).containsExactly(List.of(1), List.of(2));
    }

    @Test
    void writersWhoSleepUntilTheLastWokenWriterResumesShareOneBatch() throws InterruptedException {
        Batcher<Integer, Boolean> group = group(batches::add);
        woken.add(1);
        List<Thread> writers = IntStream.range(0, 3)
                .mapToObj(write -> new Thread(() -> group.call(write)))
                .toList();
        startInTurn(writers);
        assertThat(batches).isEmpty();

        woken.resumed();

        for (Thread writer : writers) {
            writer.join();
        }
        assertThat(batches).hasSize(1);
        assertThat(batches.get(0)).containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    void aSecondBatchGoesOnceItIsAsLargeAsTheOneInFlightAndAThirdWaits() throws InterruptedException {
        Semaphore replies = new Semaphore(0);
        Batcher<Integer, Boolean> group = group(writes -> {
            batches.add(writes);
            replies.acquireUninterruptibly();
        });
        List<Thread> writers = IntStream.range(0, 9)
                .mapToObj(write -> new Thread(() -> group.call(write)))
                .toList();
        woken.add(1);
        startInTurn(writers.subList(0, 2));
        woken.resumed();
        await().until(() -> batches.size() == 1);

        startInTurn(writers.subList(2, 9));

        assertThat(batches).containsExactly(List.of(0, 1), List.of(2, 3));
        replies.release(3);
        for (Thread writer : writers) {
            writer.join();
        }
        assertThat(batches).containsExactly(List.of(0, 1), List.of(2, 3), List.of(4, 5, 6, 7, 8));
    }

    @Test
    void nobodyIsStrandedOrGivenAnothersAnswerWhenTwoGroupsMeetFailures() throws Exception {
        AtomicInteger calls = new AtomicInteger();
        Consumer<List<Integer>> failing = writes -> {
            if (calls.incrementAndGet() % 7 == 0) {
                throw new IllegalStateException("The test broke the batch.");
            }
        };
        List<Batcher<Integer, Boolean>> groups = List.of(group(failing), group(failing));
        AtomicInteger answered = new AtomicInteger();
        Callable<Boolean> writer = () -> {
            for (int write = 0; write < 2_000; write++) {
                try {
                    assertThat(groups.get(write / 3 % 2).call(write)).isEqualTo(write % 2 == 0);
                    answered.incrementAndGet();
                } catch (StoreUnavailableException e) {
                    assertThat(e).hasMessageContaining("The test broke the batch.");
                }
            }
            return true;
        };
        ExecutorService pool = Executors.newFixedThreadPool(12);
        try {
            for (Future<Boolean> ended : pool.invokeAll(Collections.nCopies(12, writer), 60, TimeUnit.SECONDS)) {
                assertThat(ended.get()).isTrue();
            }
        } finally {
            pool.shutdownNow();
        }

        assertThat(answered.get()).isBetween(12_000, 23_999);
        assertThat(woken.count()).isZero();
    }

    private static void startInTurn(List<Thread> writers) {
        for (Thread writer : writers) {
            writer.start();
            await().pollInterval(Duration.ofMillis(5)).until(() -> writer.getState() == Thread.State.WAITING);
        }
    }
}
