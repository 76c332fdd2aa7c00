package dev.junkfood.benchmarks.bus;

import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongConsumer;

/** One side of a comparison, on an empty store. */
interface Sender extends AutoCloseable {
    /** Sends a command and waits for its outcome. It throws if the command fails. */
    void send(WidgetCreateCommand command);

    /** Waits for whatever work the sends left to the background. */
    default void catchUp() {}

    /** Throws unless the store holds every record of so many commands. */
    void checkStored(long count);

    /** Returns whether it checks a command's constraints. */
    default boolean validates() {
        return true;
    }

    @Override
    default void close() {}

    /** Returns commands a second, catching up included, and then checks the store and closes. */
    default double rate(Load load) {
        try (Sender sender = this) {
            Check.that(!validates() || rejects(new WidgetCreateCommand()), "A side accepted an invalid command.");
            LongConsumer send = number -> sender.send(WidgetCreateCommand.numbered(number));
            // Untimed, since a new instance of either side sets things up on first use.
            AtomicLong sent =
                    new AtomicLong(Load.of(load.threads(), load.threads()).run(send));
            catchUp();
            double rate = load.rate(send, count -> {
                sent.addAndGet(count);
                catchUp();
            });
            checkStored(sent.get());
            return rate;
        }
    }

    private boolean rejects(WidgetCreateCommand invalid) {
        try {
            send(invalid);
            return false;
        } catch (RuntimeException rejected) {
            return true;
        }
    }
}
