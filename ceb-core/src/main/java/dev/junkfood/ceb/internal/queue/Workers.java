package dev.junkfood.ceb.internal.queue;

import dev.junkfood.ceb.internal.host.Gate;
import dev.junkfood.ceb.internal.host.Host;
import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.host.Loops;
import dev.junkfood.ceb.internal.host.StoreClock;
import dev.junkfood.ceb.store.PendingRow;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes due commands from the queue under leases. One worker at a time looks for work, for all of them. */
public final class Workers {
    private static final long POLL = TimeUnit.SECONDS.toNanos(1);

    private static final Duration AFTER_LOSING = Duration.ofMillis(50);
    private static final int MOST_EXPECTED = 1_000;

    private final Host host;
    private final Gate gate;
    private final StoreClock clock;
    private final Loops background;
    private final QueueClaims claims;
    private final DueRowFinder finder;
    private final List<Loop> loops = new ArrayList<>();
    private final Deque<PendingRow> ready = new ArrayDeque<>();
    private final Map<String, PendingRow> taken = new HashMap<>();
    private final NavigableSet<Instant> expected = new TreeSet<>();
    private boolean looking;
    private long nextLook;

    public Workers(
            Host host, StoreClock clock, Loops background, DueRowFinder finder, QueueClaims claims, int concurrency) {
        this.host = host;
        this.gate = new Gate(host);
        this.clock = clock;
        this.background = background;
        this.claims = claims;
        this.finder = finder;
        this.nextLook = host.nanoTime();
        for (int i = 1; i <= concurrency; i++) {
            loops.add(background.create("worker-" + i, forced -> gate.run(() -> step(forced), () -> POLL)));
        }
    }

    public void start() {
        loops.forEach(background::start);
    }

    /** Takes no more commands until {@link #resume}, and returns whether the running ones ended before the deadline. */
    public boolean pause(long deadline) {
        return gate.close(deadline, Thread.currentThread()::isInterrupted);
    }

    public void resume() {
        gate.open();
        loops.forEach(Loop::wake);
    }

    public void stopTaking() {
        loops.forEach(Loop::stop);
    }

    /** Lets running work go on until the deadline. */
    public void join(long deadline) {
        loops.forEach(loop -> loop.join(deadline));
    }

    /** Looks for work again, on the subjects that this node had declined too. */
    public void lookAgain() {
        finder.forgetDeclined();
        expect(clock.now());
    }

    /** Says that a row falls due at this time, so that it need not wait for the next poll. */
    public void expect(Instant due) {
        synchronized (this) {
            if (loops.isEmpty() || !expected.add(due)) {
                return;
            }
            if (expected.size() > MOST_EXPECTED) {
                expected.pollLast();
            }
            if (!expected.first().equals(due)) {
                return;
            }
        }
        loops.forEach(Loop::wake);
    }

    private long step(boolean forced) {
        PendingRow row = take();
        if (row == null && beginLooking(forced)) {
            look();
            row = take();
        }
        if (row == null) {
            return Math.max(1, untilNextLook());
        }
        boolean worked = false;
        try {
            Performer.Performed after = claims.claimAndPerform(row).orElse(null);
            if (after != null && after.declined()) {
                row.subjects().forEach(finder::decline);
            } else if (after != null) {
                worked = true;
                after.next()
                        .wakeAt()
                        .filter(time -> after.next().state() == PendingRow.State.QUEUED)
                        .ifPresent(this::expect);
            }
        } finally {
            if (!worked) {
                expect(clock.now().plus(AFTER_LOSING));
            }
            done(row);
        }
        if (worked) {
            offer(finder.after(row));
        }
        return worked || hasReady() ? 0 : Math.max(1, untilNextLook());
    }

    private void look() {
        List<PendingRow> found = List.of();
        try {
            found = finder.find(busySubjects());
        } finally {
            offer(found);
            endLooking(!found.isEmpty());
        }
        if (found.size() > 1) {
            loops.forEach(Loop::wake);
        }
    }

    private synchronized @Nullable PendingRow take() {
        // A subject's queue feeds itself, and must not keep the workers from ever looking for other work.
        boolean overdue = !looking && host.nanoTime() - nextLook >= POLL;
        return overdue ? null : ready.poll();
    }

    private synchronized void offer(List<PendingRow> rows) {
        for (PendingRow row : rows) {
            if (taken.putIfAbsent(row.id(), row) == null) {
                ready.add(row);
            }
        }
    }

    private synchronized void done(PendingRow row) {
        taken.remove(row.id());
    }

    private synchronized boolean hasReady() {
        return !ready.isEmpty();
    }

    private synchronized Set<String> busySubjects() {
        return taken.values().stream().flatMap(row -> row.subjects().stream()).collect(Collectors.toSet());
    }

    private synchronized boolean beginLooking(boolean forced) {
        if (looking || !(forced || untilNextLook() <= 0)) {
            return false;
        }
        expected.headSet(clock.now(), true).clear();
        looking = true;
        return true;
    }

    private synchronized void endLooking(boolean foundWork) {
        looking = false;
        nextLook = host.nanoTime() + (foundWork ? 0 : POLL);
    }

    private synchronized long untilNextLook() {
        if (looking) {
            return POLL;
        }
        long untilPoll = nextLook - host.nanoTime();
        Instant now = clock.now();
        boolean sooner = !expected.isEmpty() && expected.first().isBefore(now.plusNanos(untilPoll));
        return sooner
                ? TimeUnit.MILLISECONDS.toNanos(
                        Duration.between(now, expected.first()).toMillis())
                : untilPoll;
    }
}
