package dev.junkfood.benchmarks.bus;

import static java.util.Objects.requireNonNull;

import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.server.Scratch;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.Bus;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;

/** How long a sender waits, and how long after the start of a send its event reaches a subscriber. */
record Latencies(Server server, Effort effort, Report report) {
    void ofSends(String name) {
        for (Side side : List.of(Side.OURS, Side.AXON)) {
            for (int senders : List.of(1, Widgets.SENDERS)) {
                try (Run run = new Run(server.client(), side, Work.APP, effort)) {
                    ConcurrentLinkedQueue<Double> millis = new ConcurrentLinkedQueue<>();
                    run.rate(Load.lasting(senders, effort.millis(20, 1500, 5000)), nanos -> millis.add(nanos / 1e6));
                    report.latency(name + "-" + side + "-" + senders, List.copyOf(millis));
                }
            }
        }
    }

    void ofDeliveries(String name) {
        try (Scratch scratch = Scratch.on(server.client());
                Bus bus = Widgets.on(scratch.database()).build()) {
            report.latency(name, deliveries(bus, bus, Load.lasting(1, effort.millis(20, 800, 4000)), 0));
        }
    }

    /** Sends come after random pauses, so that they fall anywhere between two of the other bus's polls. */
    void ofDeliveriesToAnIdleBus(String name) {
        try (Scratch scratch = Scratch.on(server.client());
                Bus sender = Widgets.on(scratch.database()).build();
                Bus receiver = Widgets.on(scratch.database()).build()) {
            report.latency(
                    name, deliveries(sender, receiver, Load.of(1, effort.pick(1, 3, 30)), effort.pick(0, 400, 400)));
        }
    }

    private static List<Double> deliveries(Bus sender, Bus receiver, Load load, int pauseMillis) {
        BlockingQueue<Long> arrivals = new LinkedBlockingQueue<>();
        receiver.subscribe("latency", event -> arrivals.add(System.nanoTime()));
        // Untimed: the subscription has yet to take its lease.
        delivery(sender, arrivals);
        List<Double> millis = new ArrayList<>();
        load.run(number -> {
            Load.pause(
                    Duration.ofMillis(pauseMillis + ThreadLocalRandom.current().nextLong(pauseMillis + 1L)));
            millis.add(delivery(sender, arrivals));
        });
        return millis;
    }

    private static double delivery(Bus sender, BlockingQueue<Long> arrivals) {
        long start = System.nanoTime();
        Widgets.perform(sender, WidgetCreateCommand.numbered(0));
        try {
            return (requireNonNull(arrivals.poll(30, TimeUnit.SECONDS), "An event was not delivered within 30 s.")
                            - start)
                    / 1e6;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("The run was interrupted.", e);
        }
    }
}
