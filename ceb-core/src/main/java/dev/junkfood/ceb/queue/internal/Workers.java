package dev.junkfood.ceb.queue.internal;

import dev.junkfood.ceb.internal.host.Loop;
import dev.junkfood.ceb.internal.node.Node;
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
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes due commands from the queue under leases. One worker at a time looks for work, for all of them. */
public final class Workers {
    private static final long POLL = TimeUnit.SECONDS.toNanos(1);
    private static final long TURN = TimeUnit.MILLISECONDS.toNanos(250);
    private static final Duration AFTER_LOSING = Duration.ofMillis(50);
    private static final int MOST_EXPECTED = 1_000;

    private final Node node;
    private final Performer performer;
    private final Finder finder;
    private final List<Loop> loops = new ArrayList<>();
    private final Deque<PendingRow> ready = new ArrayDeque<>();
    private final Map<String, PendingRow> taken = new HashMap<>();
    private final NavigableSet<Instant> expected = new TreeSet<>();
    private boolean looking;
    private long nextLook;

    public Workers(Node node, Performer performer, int concurrency) {
        this.node = node;
        this.performer = performer;
        this.finder = new Finder(node, performer);
        this.nextLook = node.host.nanoTime();
        for (int i = 1; i <= concurrency; i++) {
            loops.add(node.loops.create("worker-" + i, this::step));
        }
    }

    public void start() {
        loops.forEach(node.loops::start);
    }

    public void stopTaking() {
        loops.forEach(Loop::stop);
    }

    /** Lets running work go on until the deadline. */
    public void join(long deadline) {
        loops.forEach(loop -> loop.join(deadline));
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
            worked = inTurn(row);
        } finally {
            if (!worked) {
                expect(node.clock.now().plus(AFTER_LOSING));
            }
            done(row);
        }
        Optional<PendingRow> next = worked ? row.subject().flatMap(finder::nextOn) : Optional.empty();
        next.ifPresent(follower -> offer(List.of(follower)));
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

    private boolean inTurn(PendingRow row) {
        String subject = row.subject().orElse(null);
        if (subject == null) {
            return claimAndPerform(row);
        }
        if (!node.turns.take(subject, TURN)) {
            return false;
        }
        try {
            return claimAndPerform(row);
        } finally {
            node.turns.end(subject);
        }
    }

    private boolean claimAndPerform(PendingRow queued) {
        PendingRow claimed = node.rows.claimed(queued);
        if (!node.committer.change(queued, claimed)) {
            return false;
        }
        node.leases.hold(claimed);
        try {
            if (node.patience
                    .insist(attempt -> node.records.dropReturned(List.of(claimed)))
                    .isEmpty()) {
                return true;
            }
            if (node.patience.insist(attempt -> isOutOfTurn(queued))) {
                node.committer.change(claimed, node.rows.unclaimed(queued));
                return false;
            }
            PendingRow next = performer.perform(claimed);
            if (next.state() == PendingRow.State.QUEUED) {
                expect(next.wakeAt().orElseThrow());
            }
            return true;
        } finally {
            node.leases.release(claimed);
        }
    }

    /** An earlier row may have been running when this one was found. Under the subject's lock the answer is sure. */
    private boolean isOutOfTurn(PendingRow queued) {
        return queued.subject()
                .flatMap(node.store.pending()::firstQueuedOn)
                .filter(first -> PendingRow.BY_DUE_TIME.compare(first, queued) < 0)
                .isPresent();
    }

    private synchronized @Nullable PendingRow take() {
        // A subject's queue feeds itself, and must not keep the workers from ever looking for other work.
        boolean overdue = !looking && node.host.nanoTime() - nextLook >= POLL;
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
        return taken.values().stream().flatMap(row -> row.subject().stream()).collect(Collectors.toSet());
    }

    private synchronized boolean beginLooking(boolean forced) {
        if (looking || !(forced || untilNextLook() <= 0)) {
            return false;
        }
        expected.headSet(node.clock.now(), true).clear();
        looking = true;
        return true;
    }

    private synchronized void endLooking(boolean foundWork) {
        looking = false;
        nextLook = node.host.nanoTime() + (foundWork ? 0 : POLL);
    }

    private synchronized long untilNextLook() {
        if (looking) {
            return POLL;
        }
        long untilPoll = nextLook - node.host.nanoTime();
        Instant now = node.clock.now();
        boolean sooner = !expected.isEmpty() && expected.first().isBefore(now.plusNanos(untilPoll));
        return sooner
                ? TimeUnit.MILLISECONDS.toNanos(
                        Duration.between(now, expected.first()).toMillis())
                : untilPoll;
    }
}
