package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.server.Scratch;
import dev.junkfood.benchmarks.widget.Widgets;
import java.time.Duration;
import java.util.function.LongConsumer;

/** One side doing one kind of work, on a database that is there for this run alone. Closing it checks what was stored. */
final class Run implements AutoCloseable {
    private static final Duration LONGEST_CATCH_UP = Duration.ofMinutes(2);

    private final Scratch scratch;
    private final Sender sender;
    private long sent;

    /** Every subject gets its first command now, untimed, since each side sets things up on first use. */
    Run(MongoClient client, Side side, Work work, Effort effort) {
        scratch = Scratch.on(client);
        sender = side.open(client, scratch.database(), work);
        sender.checkValidation();
        // A queue that is left idle waits for its next poll, and that would count against the side that polls.
        if (work != Work.QUEUED) {
            rate(Load.of(Widgets.SENDERS, effort == Effort.SMOKE ? 1 : Math.max(Widgets.SENDERS, work.subjects)));
        }
    }

    /** Returns commands a second. The clock stops when the background has caught up. */
    double rate(Load load) {
        return rate(load, nanos -> {});
    }

    /** As {@link #rate(Load)}, and tells how long each send took. */
    double rate(Load load, LongConsumer onSent) {
        return load.rate(
                number -> {
                    long start = System.nanoTime();
                    sender.send(number);
                    onSent.accept(System.nanoTime() - start);
                },
                this::catchUp);
    }

    MongoDatabase database() {
        return scratch.database();
    }

    long missedEvents() {
        return sender.missedEvents();
    }

    long sent() {
        return sent;
    }

    @Override
    public void close() {
        try (scratch;
                sender) {
            sender.checkStored(sent);
        }
    }

    private void catchUp(long more) {
        sent += more;
        long deadline = System.nanoTime() + LONGEST_CATCH_UP.toNanos();
        while (!sender.hasCaughtUp(sent)) {
            Check.that(System.nanoTime() - deadline < 0, "A side did not catch up within " + LONGEST_CATCH_UP + ".");
            Load.pause(Duration.ofMillis(1));
        }
    }
}
