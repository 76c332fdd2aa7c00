package dev.junkfood.ceb.internal.pending;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.SystemHost;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GroupCommitTest {
    private final Stragglers stragglers = new Stragglers();
    private final List<List<Integer>> batches = new CopyOnWriteArrayList<>();

    /** Runs the script in place of yielding. The script is given the condition to look at. */
    private static Host lingering(Consumer<BooleanSupplier> script) {
        Host real = new SystemHost();
        return (Host) Proxy.newProxyInstance(
                Host.class.getClassLoader(), new Class<?>[] {Host.class}, (proxy, method, arguments) -> {
                    if (!method.getName().equals("linger")) {
                        return method.invoke(real, arguments);
                    }
                    script.accept((BooleanSupplier) arguments[0]);
                    return null;
                });
    }

    private GroupCommit<Integer> lane(Consumer<List<Integer>> store) {
        return lane(new SystemHost(), store);
    }

    private GroupCommit<Integer> lane(Host host, Consumer<List<Integer>> store) {
        return new GroupCommit<>(host, stragglers, writes -> {
            store.accept(writes);
            return writes.stream().map(write -> write % 2 == 0).toList();
        });
    }

    @Test
    void aLoneWriterWaitsForNobody() {
        GroupCommit<Integer> lane = lane(batches::add);

        assertThat(lane.write(1)).isFalse();
        assertThat(lane.write(2)).isTrue();

        assertThat(batches).containsExactly(List.of(1), List.of(2));
    }

    @Test
    void writersWhoSleepUntilTheLastStragglerResumesShareOneBatch() throws InterruptedException {
        GroupCommit<Integer> lane = lane(lingering(condition -> {}), batches::add);
        stragglers.add(1);
        List<Thread> writers = IntStream.range(0, 3)
                .mapToObj(write -> new Thread(() -> lane.write(write)))
                .toList();
        writers.forEach(Thread::start);
        await().until(() -> writers.stream().allMatch(writer -> writer.getState() == Thread.State.WAITING));
        assertThat(batches).isEmpty();

        stragglers.resumed();

        for (Thread writer : writers) {
            writer.join();
        }
        assertThat(batches).hasSize(1);
        assertThat(batches.get(0)).containsExactlyInAnyOrder(0, 1, 2);
    }

    @Test
    void aLingeringWriterWaitsWhileStragglersResumeAndLeadsOnceTheyStall() {
        List<Boolean> looks = new ArrayList<>();
        Host host = lingering(condition -> {
            looks.add(condition.getAsBoolean());
            stragglers.resumed();
            looks.add(condition.getAsBoolean());
            looks.add(condition.getAsBoolean());
        });
        stragglers.add(3);

        assertThat(lane(host, batches::add).write(2)).isTrue();

        assertThat(looks).containsExactly(false, false, true);
        assertThat(batches).containsExactly(List.of(2));
    }

    @Test
    void aWriterWhoIsCalledButNotRunningHoldsNobodyUp() throws Exception {
        CompletableFuture<Boolean> stalled = new CompletableFuture<>();
        CompletableFuture<Boolean> runsAgain = new CompletableFuture<>();
        Host host = lingering(condition -> {
            stalled.complete(true);
            runsAgain.join();
        });
        GroupCommit<Integer> lane = lane(host, batches::add);
        stragglers.add(1);
        FutureTask<Boolean> first = new FutureTask<>(() -> lane.write(2));
        new Thread(first).start();
        stalled.join();
        stragglers.resumed();

        assertThat(lane.write(1)).isFalse();

        runsAgain.complete(true);
        assertThat(first.get()).isTrue();
        assertThat(batches).containsExactly(List.of(2, 1));
    }

    @Test
    void nobodyIsStrandedOrGivenAnothersAnswerWhenTwoLanesMeetFailures() throws Exception {
        AtomicInteger calls = new AtomicInteger();
        Consumer<List<Integer>> failing = writes -> {
            if (calls.incrementAndGet() % 7 == 0) {
                throw new IllegalStateException("The test broke the batch.");
            }
        };
        List<GroupCommit<Integer>> lanes = List.of(lane(failing), lane(failing));
        AtomicInteger answered = new AtomicInteger();
        Callable<Boolean> writer = () -> {
            for (int write = 0; write < 2_000; write++) {
                try {
                    assertThat(lanes.get(write / 3 % 2).write(write)).isEqualTo(write % 2 == 0);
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
        assertThat(stragglers.count()).isZero();
    }
}
