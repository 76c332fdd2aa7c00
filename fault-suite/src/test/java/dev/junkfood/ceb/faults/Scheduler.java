package dev.junkfood.ceb.faults;

import dev.junkfood.ceb.internal.host.Host;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;

/** Runs threads one at a time, in simulated time, so that a seed decides everything. */
final class Scheduler {
    static final long MILLI = 1_000_000;
    private static final ThreadFactory THREADS = lightestThreads();

    final SplittableRandom random;
    private final List<Task> tasks = new ArrayList<>();
    private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
    private volatile Task running;
    private long now;
    private long turns;

    Scheduler(long seed) {
        random = new SplittableRandom(seed);
    }

    /** Runs a story, and unwinds every thread that is left when it ends. */
    void run(Runnable story) {
        Machine director = new Machine();
        director.start("story", () -> {
            story.run();
            ended.complete(true);
        });
        handOver(tasks.get(0));
        try {
            ended.get(5, TimeUnit.MINUTES);
        } catch (InterruptedException | ExecutionException | TimeoutException e) {
            throw new AssertionError(e.getCause() == null ? e : e.getCause());
        } finally {
            ended.complete(false);
            List.copyOf(tasks).forEach(task -> LockSupport.unpark(task.thread));
        }
    }

    long now() {
        return now;
    }

    boolean hasEnded() {
        return ended.isDone();
    }

    long turns() {
        return turns;
    }

    boolean chance(double probability) {
        return random.nextDouble() < probability;
    }

    void sleep(long nanos) {
        block(nanos, false);
    }

    private void block(long nanos, boolean wakeable) {
        Task me = running;
        if (ended.isDone()) {
            throw new Ended();
        }
        me.wakeAt = now + Math.min(nanos, Host.FOREVER);
        me.parked = wakeable;
        handOver(next());
        me.awaitTurn();
        me.parked = false;
    }

    private Task next() {
        Task first = null;
        for (Task task : tasks) {
            if (!task.machine.dead && (first == null || task.due() < first.due())) {
                first = task;
            }
        }
        now = Math.max(now, first.due());
        if (++turns > 2_000_000) {
            ended.completeExceptionally(new AssertionError("The nodes are busy for ever."));
        }
        return first;
    }

    private void handOver(Task next) {
        running = next;
        if (!next.thread.equals(Thread.currentThread())) {
            LockSupport.unpark(next.thread);
        }
    }

    private static ThreadFactory lightestThreads() {
        try {
            Object virtual = Thread.class.getMethod("ofVirtual").invoke(null);
            return (ThreadFactory) Class.forName("java.lang.Thread$Builder")
                    .getMethod("factory")
                    .invoke(virtual);
        } catch (ReflectiveOperationException beforeJava21) {
            return task -> {
                Thread thread = new Thread(task);
                thread.setDaemon(true);
                return thread;
            };
        }
    }

    /** One node's machine. It can be paused, or die, with all its threads. */
    final class Machine implements Host {
        private final long timerOffset = random.nextLong(Long.MAX_VALUE / 8);
        long pausedUntil;
        boolean dead;

        @Override
        public long nanoTime() {
            return now + timerOffset;
        }

        @Override
        public long randomLong() {
            return random.nextLong();
        }

        @Override
        public long uniqueLong() {
            return random.nextLong();
        }

        @Override
        public Thread start(String name, Runnable work) {
            Task task = new Task(this, work);
            tasks.add(task);
            task.thread.start();
            return task.thread;
        }

        @Override
        public void join(Thread thread, long nanos) {
            throw new UnsupportedOperationException("A simulated node is killed, never closed.");
        }

        @Override
        public void park(long nanos) {
            if (ended.isDone() || !running.permit) {
                block(nanos, true);
            }
            running.permit = false;
        }

        @Override
        public void unpark(Thread thread) {
            for (int i = 0; !ended.isDone() && i < tasks.size(); i++) {
                Task task = tasks.get(i);
                if (task.thread.equals(thread)) {
                    task.permit = true;
                    task.wakeAt = task.parked ? Math.min(task.wakeAt, now + random.nextLong(MILLI / 4)) : task.wakeAt;
                }
            }
        }
    }

    private final class Task {
        final Machine machine;
        final Thread thread;
        long wakeAt = now;
        boolean parked;
        boolean permit;

        Task(Machine machine, Runnable work) {
            this.machine = machine;
            this.thread = THREADS.newThread(() -> {
                try {
                    awaitTurn();
                    work.run();
                    if (!ended.isDone()) {
                        tasks.remove(this);
                        handOver(next());
                    }
                } catch (Throwable e) {
                    ended.completeExceptionally(e);
                }
            });
        }

        long due() {
            return Math.max(wakeAt, machine.pausedUntil);
        }

        void awaitTurn() {
            while (!equals(running) && !ended.isDone()) {
                LockSupport.park();
            }
            if (ended.isDone()) {
                throw new Ended();
            }
        }
    }

    private static final class Ended extends Error {
        private static final long serialVersionUID = 1L;

        Ended() {
            super(null, null, false, false);
        }
    }
}
