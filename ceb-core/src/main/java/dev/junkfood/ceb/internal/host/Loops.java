package dev.junkfood.ceb.internal.host;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A bus's background jobs. */
public final class Loops {
    private final Host host;
    private final Retrier retrier;
    private final boolean byHand;
    private final List<Loop> loops = new CopyOnWriteArrayList<>();

    public Loops(Host host, Retrier retrier, boolean byHand) {
        this.host = host;
        this.retrier = retrier;
        this.byHand = byHand;
    }

    /** Makes a loop that does nothing until it is started. */
    public Loop create(String name, Loop.Job job) {
        return new Loop(host, retrier, "ceb-" + name, job);
    }

    public void start(Loop loop) {
        loops.removeIf(Loop::isStopping);
        loops.add(loop);
        if (!byHand) {
            loop.start();
        }
    }

    public boolean areSteppedByHand() {
        return byHand;
    }

    /** Steps every loop on the calling thread until a whole pass finds nothing to do. */
    public void stepUntilIdle() {
        boolean busy = true;
        while (busy) {
            busy = false;
            for (Loop loop : loops) {
                busy |= loop.stepByHand();
            }
        }
    }

    /** Asks every loop to end after its step in progress. */
    public void stopAll() {
        loops.forEach(Loop::stop);
    }
}
