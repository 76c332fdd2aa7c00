package dev.junkfood.benchmarks.growth;

import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.server.Scratch;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.widget.WidgetStockCommand;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.SendOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongFunction;

/** A bus on a store that keeps growing. With the embedded server it has a process to itself. */
final class Site implements AutoCloseable {
    private static final int EVENTS_A_SUBJECT = 10;
    private static final int TAIL = 100;

    private final Server server = new Server(2048);
    private final Scratch scratch = Scratch.on(server.client());
    private final Bus bus = Widgets.on(scratch.database()).build();
    private long stored;
    private long subjects;

    /** Runs commands through the server, into a database that is then dropped. */
    void warmUp(int count) {
        try (Scratch other = Scratch.on(server.client());
                Bus warming = Widgets.on(other.database()).build()) {
            Load.of(Widgets.SENDERS, count)
                    .run(number -> Widgets.perform(warming, Widgets.mixed(number, "warm/", count / 40)));
        }
    }

    /** Stores so many commands. A subject's ten events are spread over the whole log. */
    void fill(int count) {
        subjects = count / 4 / EVENTS_A_SUBJECT;
        send(Load.of(Widgets.SENDERS, count), number -> Widgets.mixed(number, "old/", subjects));
    }

    void queueForNextWeek(int count) {
        SendOptions nextWeek = SendOptions.defaults().withRunAt(Instant.now().plus(Duration.ofDays(7)));
        Load.of(Widgets.SENDERS, count)
                .run(number -> bus.sendCommand(Widgets.mixed(number, "later/", count), nextWeek));
        Check.count("queued commands", count, bus.queue().size());
    }

    /** Returns commands a second, for the usual mix on new subjects. */
    double send(int count) {
        String prefix = "new/" + stored + "/";
        return send(Load.of(Widgets.SENDERS, count), number -> Widgets.mixed(number, prefix, count));
    }

    /** Returns commands a second, for one sender on one subject. */
    double sendTo(String subject, int count) {
        return send(Load.of(1, count), number -> WidgetStockCommand.of(subject));
    }

    /** Returns histories a second, each of a random subject and read whole. */
    double readHistories(Duration time) {
        return Load.lasting(1, time)
                .rate(number -> Check.count(
                        "events in a history",
                        EVENTS_A_SUBJECT,
                        bus.audit()
                                .history("old/" + ThreadLocalRandom.current().nextLong(subjects))
                                .toList()
                                .size()));
    }

    /** Returns reads a second of the last hundred events. */
    double readTail(Duration time) {
        return Load.lasting(1, time)
                .rate(number -> Check.count(
                        "events in the tail",
                        TAIL,
                        bus.audit().eventsAfter(stored - TAIL, TAIL).size()));
    }

    /** Counts what is stored. That reads everything, so it comes after a row's runs and not between them. */
    void checkStored() {
        Widgets.checkStored(scratch.database(), stored);
    }

    @Override
    public void close() {
        try (server;
                scratch) {
            bus.close();
        }
    }

    private double send(Load load, LongFunction<BaseCommand> commands) {
        return load.rate(number -> Widgets.perform(bus, commands.apply(number)), count -> {
            stored += count;
            Check.count("sequenced events", stored, bus.audit().lastPosition());
        });
    }
}
