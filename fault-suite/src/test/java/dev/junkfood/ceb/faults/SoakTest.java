package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.testservers.NeedsMongod;
import dev.junkfood.testservers.ReplicaSet;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Two nodes on a replica set under a steady load, for long enough that a leak or a growing cost would show. */
@NeedsMongod
@EnabledIfSystemProperty(named = "soak.minutes", matches = "\\d+", disabledReason = "It needs -Dsoak.minutes=10.")
class SoakTest {
    private static final int SENDERS = 8;
    private static final int SAMPLES = 10;
    private static final int PER_SECOND = Integer.getInteger("soak.rate", 50);

    private final Duration length = Duration.ofMinutes(Long.getLong("soak.minutes", 0));
    private final AtomicLong sent = new AtomicLong();
    private final AtomicLong delivered = new AtomicLong();
    private volatile boolean sending = true;

    record Sample(double perSecond, double processorMillisEach, double heapMegabytes, double mostPending) {}

    @Test
    void theRateTheHeapAndThePendingRowsStayLevel() {
        try (ReplicaSet set = ReplicaSet.start(ReplicaSet.DEFAULT_ELECTION_TIMEOUT);
                MongoClient client = MongoClients.create(set.uri());
                Bus one = node(client.getDatabase("soak"));
                Bus two = node(client.getDatabase("soak"))) {
            List<CompletableFuture<Void>> senders = new ArrayList<>();
            List<Sample> samples = new ArrayList<>();
            try {
                for (int i = 0; i < SENDERS; i++) {
                    Bus bus = i % 2 == 0 ? one : two;
                    senders.add(CompletableFuture.runAsync(() -> send(bus), task -> new Thread(task).start()));
                }
                while (samples.size() < SAMPLES) {
                    samples.add(sample(client.getDatabase("soak")));
                }
            } finally {
                sending = false;
            }
            senders.forEach(CompletableFuture::join);

            await().atMost(Nodes.LONGEST_WAIT).until(() -> delivered.get() == sent.get());
            assertThat(one.audit().lastPosition()).isEqualTo(sent.get());
            assertThat(one.audit().verify().problems()).isEmpty();
            System.out.println("soak: " + sent + " commands in all");
            // The first sample is left out, because code is compiled and caches fill during it.
            List<Sample> early = samples.subList(1, 4);
            List<Sample> late = samples.subList(SAMPLES - 3, SAMPLES);
            assertThat(mean(late, Sample::perSecond)).isGreaterThan(0.9 * PER_SECOND);
            assertThat(mean(late, Sample::processorMillisEach))
                    .isLessThan(1.3 * mean(early, Sample::processorMillisEach));
            assertThat(mean(late, Sample::heapMegabytes)).isLessThan(mean(early, Sample::heapMegabytes) + 2);
            assertThat(mean(late, Sample::mostPending)).isLessThan(2 * mean(early, Sample::mostPending) + 50);
        }
    }

    private Bus node(MongoDatabase database) {
        Bus bus = Bus.builder(MongoStore.open(database))
                .register(CountCommand.class, CountedEvent.class)
                .cachedSubjects(200)
                .build();
        bus.subscribe(
                "counter", event -> delivered.accumulateAndGet(event.record().position(), Math::max));
        return bus;
    }

    /** A subject takes 20 commands and is then left. One command in five is queued, and one in two has a caller's id. */
    private void send(Bus bus) {
        for (long due = System.nanoTime(); sending; due += SENDERS * 1_000_000_000L / PER_SECOND) {
            while (due - System.nanoTime() > 0) {
                LockSupport.parkNanos(due - System.nanoTime());
            }
            long number = sent.incrementAndGet();
            CountCommand command = new CountCommand();
            command.counter = number / 400 + "-" + number % 20;
            SendOptions options = SendOptions.from("soak");
            options = number % 5 == 0 ? options.withRunAt(Instant.EPOCH) : options;
            bus.sendCommand(command, number % 2 == 0 ? options.withId("count-" + number) : options);
        }
    }

    private Sample sample(MongoDatabase database) {
        long began = System.nanoTime();
        long before = sent.get();
        Duration processorBefore = processorTime();
        long mostPending = 0;
        while (System.nanoTime() - began < length.toNanos() / SAMPLES) {
            mostPending =
                    Math.max(mostPending, database.getCollection("pending").countDocuments());
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
        }
        double perSecond = (sent.get() - before) * 1e9 / (System.nanoTime() - began);
        double each = (double) processorTime().minus(processorBefore).toMillis() / (sent.get() - before);
        System.gc();
        double heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6;
        System.out.printf(
                "soak: %.0f commands/s, %.1f ms of processor each, %.1f MB of heap, at most %d pending%n",
                perSecond, each, heap, mostPending);
        return new Sample(perSecond, each, heap, (double) mostPending);
    }

    /** Adds up this JVM and the servers. At a fixed rate, a cost that grows with the log shows here first. */
    private static Duration processorTime() {
        return Stream.concat(
                        Stream.of(ProcessHandle.current()),
                        ProcessHandle.current().children())
                .flatMap(process -> process.info().totalCpuDuration().stream())
                .reduce(Duration.ZERO, Duration::plus);
    }

    private static double mean(List<Sample> samples, ToDoubleFunction<Sample> figure) {
        return samples.stream().mapToDouble(figure).average().orElseThrow();
    }

    static class CountCommand extends BaseCommand {
        public String counter;

        @Override
        public String subject() {
            return "counter/" + counter;
        }

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new CountedEvent(context.history().fold(1L, (count, event) -> count + 1)));
        }
    }

    static class CountedEvent extends BaseEvent {
        public final long count;

        CountedEvent(long count) {
            this.count = count;
        }
    }
}
