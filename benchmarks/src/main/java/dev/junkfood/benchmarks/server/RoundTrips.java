package dev.junkfood.benchmarks.server;

import com.mongodb.event.CommandListener;
import com.mongodb.event.CommandStartedEvent;
import java.util.concurrent.atomic.LongAdder;

/** Counts the commands that a client sends. The driver's own heartbeats are not among them. */
public final class RoundTrips implements CommandListener {
    private final LongAdder count = new LongAdder();

    @Override
    public void commandStarted(CommandStartedEvent event) {
        count.increment();
    }

    /** Returns the count, and starts again from 0. */
    public long take() {
        return count.sumThenReset();
    }
}
