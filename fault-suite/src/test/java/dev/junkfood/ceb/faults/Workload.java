package dev.junkfood.ceb.faults;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.MessageType;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.StillRunningException;
import dev.junkfood.ceb.SubjectBusyException;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;

/** What one node does, in the simulation and in a real process alike: it sends, reads, subscribes and takes notes. */
final class Workload {
    static final String SECRET = "secret-4711";
    static final SigningKeys KEYS = SigningKeys.of("test", new byte[32]);
    static final String SUBSCRIPTION = "all";
    static final String RELEASE = "1.0.0";

    private final Consumer<Note> notes;
    private final LongConsumer spendMillis;

    /** Whether every job is queued on one subject, which makes the races of that queue common. */
    boolean oneQueue;

    /** Whether the jobs are spread over many subjects, so that one node reads several histories at once. */
    boolean manySubjects;

    /** Whether two versions of the application run side by side. The subscription then names the event that it wants. */
    boolean twoVersions;

    /** Whether this node has the newer version, which has renamed the event. */
    boolean newer;

    /** Whether some jobs are on two subjects, schedule and cancel. Release 1.0.0 cannot load their class. */
    boolean formatTwo;

    /** Whether this node runs release 1.0.0. */
    boolean release;

    Supplier<Instant> storeTime = Instant::now;

    Workload(Consumer<Note> notes, LongConsumer spendMillis) {
        this.notes = notes;
        this.spendMillis = spendMillis;
    }

    BusBuilder builder(Store store, Duration lease) {
        BusBuilder builder = Bus.builder(store);
        return (formatTwo ? builder.register(TransferCommand.class) : builder)
                .register(JobCommand.class, newer ? CompletedEvent.class : DoneEvent.class)
                .service(Workload.class, this)
                .encryptionKey(new byte[16])
                .retries(new RetryPolicy(3, Duration.ofMillis(40), Duration.ofMillis(200)))
                .workers(2)
                .lease(lease)
                .subjectWait(lease.dividedBy(2));
    }

    void subscribe(Bus bus, String node) {
        SubscriptionOptions all = SubscriptionOptions.defaults();
        SubscriptionOptions options = twoVersions ? all.withTypes(newer ? "completed" : "done") : all;
        bus.subscribe(SUBSCRIPTION, options, event -> notes.accept(seen(Note.Kind.DELIVERED, node, event.record())));
    }

    /** Sends one command, and again with its id if its fate is unknown. Clients send the same shared keys. */
    void send(Bus bus, String client, int number, RandomGenerator random) {
        boolean shared = random.nextInt(4) == 0;
        String key = shared
                ? (formatTwo ? "shared2-" : "shared-") + (number / 4 * 3 + random.nextInt(3))
                : client + "-" + number;
        RandomGenerator planner = shared ? new SplittableRandom(key.hashCode()) : random;
        JobCommand job = formatTwo && planner.nextBoolean()
                ? TransferCommand.plan(key, planner)
                : JobCommand.plan(new JobCommand(), key, planner);
        if (manySubjects && !formatTwo) {
            job.on = "s" + planner.nextInt(16);
        }
        if (oneQueue) {
            job.queued = true;
            job.on = "a";
        }
        SendOptions options = job.queued ? SendOptions.from(client).withRunAt(Instant.EPOCH) : SendOptions.from(client);
        options = shared ? options.withId(key) : options;
        for (int attempt = 0; attempt < 3; attempt++) {
            try {
                Outcome outcome = bus.sendCommand(job, options);
                told(
                        client,
                        key,
                        outcome.id(),
                        outcome.status() + " "
                                + ids(outcome.report().orElseThrow().events()));
                if (random.nextInt(3) == 0) {
                    readOwnWrite(bus, outcome);
                }
            } catch (FateUnknownException e) {
                told(client, key, e.id(), "unknown");
                options = options.withId(e.id());
                continue;
            } catch (CommandFailedException e) {
                told(client, key, e.id(), e.status() + " ");
                if (e.getMessage().contains(SECRET)
                        || String.valueOf(e.getCause()).contains(SECRET)) {
                    notes.accept(Note.wrong("9: an error shows the secret: " + e));
                }
            } catch (SubjectBusyException | StillRunningException | StoreUnavailableException e) {
                told(client, key, "", "nothing");
            } catch (RuntimeException e) {
                // Release 1.0.0 cannot read its own write back once the ledger has format 2, and says so.
                if (!String.valueOf(e.getMessage()).contains("reads formats up to 1")) {
                    notes.accept(Note.wrong("The send of " + key + " threw " + e));
                }
            }
            return;
        }
    }

    /** Reads on from a position, sometimes verifies, and returns the position reached. */
    long read(AuditLog audit, String reader, long after, boolean verify, VerifyOptions options) {
        long position = after;
        try {
            for (EventRecord event : audit.eventsAfter(after, 500)) {
                notes.accept(seen(Note.Kind.READ, reader, event));
                position = event.position();
            }
            if (verify) {
                List<Problem> problems = audit.verify(options).problems();
                if (release && !problems.isEmpty()) {
                    // The release takes records on a page of format 2 for added ones. This throws if the format was
                    // raised meanwhile.
                    audit.head();
                }
                problems.forEach(problem -> notes.accept(Note.wrong("8: false alarm: " + problem.message())));
            }
        } catch (StoreUnavailableException outage) {
            return position;
        }
        return position;
    }

    DoneEvent event(String job, long seen) {
        return newer ? new CompletedEvent(job, seen) : new DoneEvent(job, seen);
    }

    private void readOwnWrite(Bus bus, Outcome outcome) {
        try {
            List<EventRecord> events = outcome.report().orElseThrow().events();
            AuditQuery query = AuditQuery.all().correlationId(outcome.id());
            boolean listed = outcome.status() == Outcome.Status.QUEUED
                    ? bus.audit().command(outcome.id()).isPresent()
                    : bus.audit().commands(query).items().stream()
                            .anyMatch(command -> command.id().equals(outcome.id()));
            if (!listed || !ids(bus.audit().events(query).items()).contains(ids(events))) {
                notes.accept(Note.wrong("10: the audit log lacks " + outcome));
            }
        } catch (StoreUnavailableException outage) {
            notes.accept(new Note(Note.Kind.TOLD, "reader", "", "", "nothing"));
        }
    }

    private void told(String client, String key, String id, String what) {
        notes.accept(new Note(Note.Kind.TOLD, client, key, id, what));
    }

    private static Note seen(Note.Kind kind, String who, EventRecord event) {
        return new Note(kind, who, Long.toString(event.position()), event.id(), "");
    }

    static String ids(List<EventRecord> events) {
        return events.stream().map(EventRecord::id).collect(Collectors.joining(","));
    }

    static class JobCommand extends BaseCommand {
        public String job;
        public String on;
        public boolean queued;
        public int events;
        public int millis;
        public int failures;
        public boolean refuse;
        public boolean nest;

        @Sensitive
        public String pin = SECRET;

        static JobCommand plan(JobCommand job, String key, RandomGenerator random) {
            job.job = key;
            job.on = new String[] {null, null, "a", "a", "b"}[random.nextInt(5)];
            job.queued = random.nextInt(3) == 0;
            job.events = random.nextInt(3) + random.nextInt(2);
            job.millis = random.nextInt(40) == 0 ? 2500 : random.nextInt(3);
            job.failures = random.nextInt(5) == 0 ? 1 + random.nextInt(3) : 0;
            job.refuse = random.nextInt(10) == 0;
            job.nest = random.nextInt(job.queued ? 4 : 12) == 0;
            return job;
        }

        @Override
        public String subject() {
            return on;
        }

        @Override
        public void perform(CommandContext context) {
            Workload workload = context.service(Workload.class);
            CommandRecord record = context.record();
            workload.notes.accept(new Note(
                    Note.Kind.PERFORMING,
                    workload.release ? RELEASE : "",
                    job,
                    record.id(),
                    queued ? "queued" : "direct"));
            if (!pin.equals(SECRET)) {
                workload.notes.accept(Note.wrong("9: " + job + " lost its secret"));
            }

            workload.spendMillis.accept(millis);
            if (nest) {
                JobCommand child = new JobCommand();
                child.job = job + "/child";
                child.events = 1;
                context.sendCommand(child);
            }
            work(context, workload);
            if (Math.max(1, record.attempts()) <= failures) {
                throw new IllegalStateException("It broke on " + pin);
            } else if (refuse) {
                throw new Refusal("No", "Not with " + pin);
            }
        }

        void work(CommandContext context, Workload workload) {
            long seen = on == null ? 0 : context.history().fold(0L, DoneEvent::chain);
            for (int i = 0; i < events; i++) {
                context.sendEvent(workload.event(job, seen));
            }
        }
    }

    static class DoneEvent extends BaseEvent {
        public final String job;

        /** A digest of the history that its command saw. */
        public final long seen;

        /** What it adds to its subject's balance. */
        public long amount;

        /** The id of the job that its command scheduled. */
        public String later;

        DoneEvent(String job, long seen) {
            this.job = job;
            this.seen = seen;
        }

        static long chain(long digest, BaseEvent event) {
            return chain(digest, event.record());
        }

        static long chain(long digest, EventRecord event) {
            return digest * 31 + event.id().hashCode();
        }
    }

    @MessageType(formerNames = "done")
    static class CompletedEvent extends DoneEvent {
        CompletedEvent(String job, long seen) {
            super(job, seen);
        }
    }
}
