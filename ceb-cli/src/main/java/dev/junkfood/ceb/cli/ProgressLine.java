package dev.junkfood.ceb.cli;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** One line on standard error, rewritten as work goes on and wiped at the end. */
final class ProgressLine implements AutoCloseable {
    private static final long EVERY = TimeUnit.MILLISECONDS.toNanos(100);

    private final PrintWriter err;
    private final boolean shown;
    private long due = System.nanoTime();
    private int width;

    private ProgressLine(PrintWriter err, boolean shown) {
        this.err = err;
        this.shown = shown;
    }

    void show(Supplier<String> progress) {
        if (shown && System.nanoTime() - due >= 0) {
            due = System.nanoTime() + EVERY;
            String text = progress.get();
            width = Math.max(width, text.length());
            err.append('\r').append(text).flush();
        }
    }

    @Override
    public void close() {
        if (width > 0) {
            err.append('\r').append(" ".repeat(width)).append('\r').flush();
        }
    }

    /** The option that turns it on or off. */
    static final class Choice {
        @Option(
                names = "--progress",
                negatable = true,
                description = "Show progress on standard error. Default: on a terminal.")
        @Nullable
        Boolean wanted;

        ProgressLine open(PrintWriter err, boolean byDefault) {
            return new ProgressLine(err, wanted == null ? byDefault : wanted);
        }
    }
}
