package dev.junkfood.shop;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** Concurrent clients, which share a bounded number of turns. */
final class Clients {
    private Clients() {}

    /** Runs turns 0 to {@code turns - 1}. A client stops when its turn returns false. */
    static CompletableFuture<Void> run(int clients, int turns, Predicate<Integer> turn) {
        ExecutorService threads = Executors.newFixedThreadPool(clients);
        AtomicInteger next = new AtomicInteger();
        Runnable client = () -> {
            int mine = next.getAndIncrement();
            while (mine < turns && turn.test(mine)) {
                mine = next.getAndIncrement();
            }
        };
        try {
            return CompletableFuture.allOf(IntStream.range(0, clients)
                    .mapToObj(i -> CompletableFuture.runAsync(client, threads))
                    .toArray(CompletableFuture<?>[]::new));
        } finally {
            threads.shutdown();
        }
    }
}
