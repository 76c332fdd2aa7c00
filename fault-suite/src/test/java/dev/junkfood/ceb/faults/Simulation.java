package dev.junkfood.ceb.faults;

import static dev.junkfood.ceb.faults.Scheduler.MILLI;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.SimulatedHosts;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.StoreUnavailableException;
import jakarta.validation.Validation;
import jakarta.validation.Validator;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;

/** One seeded schedule: several buses with their clients run the production code under faults, then come to rest. */
public final class Simulation {
    static final Duration LEASE = Duration.ofSeconds(2);
    private static final int SENDS = 4;
    private static final Validator VALIDATOR =
            Validation.buildDefaultValidatorFactory().getValidator();

    private final boolean crowded;
    private final Scheduler scheduler;
    private final SimulatedServer server;
    private final Faults faults;
    private final boolean signed;
    private final boolean oneQueue;
    private final boolean twoVersions;
    private final boolean formatTwo;
    private final boolean erases;
    private final ErasureWorkload erasures;
    private final List<Note> notes = new ArrayList<>();
    private final List<SimulatedNode> nodes = new ArrayList<>();
    private final List<SimulatedConnection> wires = new ArrayList<>();
    private boolean anyHasStarted;

    private Simulation(long seed, boolean crowded) {
        this.crowded = crowded;
        scheduler = new Scheduler(seed);
        server = new SimulatedServer(scheduler);
        faults = new Faults(scheduler);
        signed = scheduler.chance(0.3);
        oneQueue = scheduler.chance(0.1);
        twoVersions = !faults.outagesOnly && scheduler.chance(0.15);
        formatTwo = scheduler.chance(0.3);
        erases = !twoVersions && seed % 5 == 0;
        erasures = new ErasureWorkload(this::note, server::data);
    }

    /** Runs a schedule, and returns what it found wrong. */
    public static List<String> findings(long seed) {
        return run(seed).findings();
    }

    static Result run(long seed) {
        return run(seed, false);
    }

    /** A crowded schedule has eight clients on each node, and many subjects. */
    static Result run(long seed, boolean crowded) {
        Simulation simulation = new Simulation(seed, crowded);
        try {
            simulation.scheduler.run(simulation::story);
            return simulation.judge();
        } catch (AssertionError | RuntimeException e) {
            StringWriter trace = new StringWriter();
            e.printStackTrace(new PrintWriter(trace));
            return new Result(List.of("It broke: " + trace), Map.of(), 0);
        }
    }

    private void story() {
        for (int i = scheduler.random.nextInt(2, 4); i > 0; i--) {
            nodes.add(new SimulatedNode(
                    i == 1 || scheduler.chance(0.6), twoVersions && (i == 1 || scheduler.chance(0.3))));
        }
        if (signed && scheduler.chance(0.4)) {
            startNodeWithWrongKey();
        }
        while (scheduler.now() < 8_000 * MILLI && nodes.stream().anyMatch(SimulatedNode::isSending)) {
            pass();
        }
        faults.over = true;
        long deadline = scheduler.now() + 120_000 * MILLI;
        do {
            pass();
        } while (scheduler.now() < deadline && !isAtRest());
        if (!isAtRest()) {
            notes.add(Note.wrong("The nodes never came to rest after the faults ended."));
        }
    }

    /** It has no key, another key, or other bytes under the right id. It sends nothing, and must harm nothing. */
    private void startNodeWithWrongKey() {
        Scheduler.Machine machine = scheduler.new Machine();
        SimulatedConnection wire = new SimulatedConnection(scheduler, machine, server, faults);
        BusBuilder builder = new Workload(this::note, millis -> {})
                .builder(new SimulatedStore(wire, server), LEASE)
                .clock(Clock.fixed(server.now(), ZoneOffset.UTC))
                .validator(VALIDATOR);
        String keyId = new String[] {null, "other", Workload.KEYS.currentId()}[scheduler.random.nextInt(3)];
        if (keyId != null) {
            builder.signingKeys(SigningKeys.of(keyId, "w".repeat(32).getBytes(UTF_8)));
        }
        machine.start("wrong key", () -> {
            while (!anyHasStarted) {
                scheduler.sleep(MILLI);
            }
            try {
                SimulatedHosts.on(machine, builder).build();
                faults.injected.merge("wrong keys that started", 1L, Long::sum);
            } catch (IllegalStateException | StoreUnavailableException refused) {
                faults.injected.merge("wrong keys that were refused", 1L, Long::sum);
            }
        });
    }

    /** Threads that are unwinding after the end have seen nothing real. */
    private void note(Note note) {
        if (!scheduler.hasEnded()) {
            notes.add(note);
        }
    }

    private void pass() {
        scheduler.sleep(100 * MILLI);
        nodes.replaceAll(node -> node.machine.dead ? new SimulatedNode(node.subscribes, node.workload.newer) : node);
    }

    private boolean isAtRest() {
        return nodes.stream().noneMatch(SimulatedNode::isSending)
                && wires.stream().allMatch(wire -> wire.lastLateWrite < scheduler.now())
                && Checker.isAtRest(server.data());
    }

    private Result judge() {
        long erased = erases ? erasures.check() : 0;
        Checker checker = new Checker(notes, AuditLog.readOnly(server.data()));
        List<String> findings = new ArrayList<>(checker.check(verifyOptions(), !faults.clockStepsBack));
        Map<String, Long> tally = new TreeMap<>(checker.tally());
        if (faults.calm && tally.containsKey("interrupted")) {
            findings.add("A lease was taken from a node that was well.");
        }
        if (faults.outagesOnly) {
            findings.addAll(checker.harmedByOutages());
        }
        if (server.data().pending().count(PendingRow.State.SET_ASIDE) > 0) {
            findings.add("11: an honest row was set aside: "
                    + server.data().pending().list(PendingRow.State.SET_ASIDE, 0, 1));
        }
        tally.putAll(faults.injected);
        tally.put("schedules with format 2", formatTwo ? 1L : 0);
        tally.put("schedules with two versions", twoVersions ? 1L : 0);
        tally.put("erasures", erased);
        // Without transfers a command has one subject, so such a read served several commands.
        long reads = nodes.stream()
                .mapToLong(node -> node.store.readsOfSeveralSubjects)
                .sum();
        tally.put("shared history reads", formatTwo ? 0 : reads);
        tally.put("turns", scheduler.turns());
        return new Result(
                findings, tally, notes.stream().map(Note::line).toList().hashCode());
    }

    private VerifyOptions verifyOptions() {
        return signed ? VerifyOptions.defaults().withKeys(Workload.KEYS) : VerifyOptions.defaults();
    }

    record Result(List<String> findings, Map<String, Long> tally, int trace) {}

    private final class SimulatedNode {
        final Scheduler.Machine machine = scheduler.new Machine();
        private final String name = "node" + wires.size();
        final Workload workload = new Workload(Simulation.this::note, millis -> scheduler.sleep(millis * MILLI));
        private final SimulatedStore store;
        final boolean subscribes;
        private int sending = 1;

        SimulatedNode(boolean subscribes, boolean newer) {
            this.subscribes = subscribes;
            workload.oneQueue = oneQueue;
            workload.manySubjects = crowded;
            workload.twoVersions = twoVersions;
            workload.newer = newer;
            workload.formatTwo = formatTwo;
            workload.storeTime = server::now;
            SimulatedConnection wire = new SimulatedConnection(scheduler, machine, server, faults);
            wires.add(wire);
            store = new SimulatedStore(wire, server);
            store.erases = erases;
            machine.start(name, this::boot);
        }

        boolean isSending() {
            return sending > 0;
        }

        private void boot() {
            Bus bus = untilTheStoreAnswers(this::build);
            anyHasStarted = true;
            if (subscribes) {
                untilTheStoreAnswers(() -> {
                    workload.subscribe(bus, name);
                    return bus;
                });
            }
            // A node that replaces a dead one only helps to clear up, or the run would never end.
            for (int i = 0; i < (crowded ? 8 : 2) && Integer.parseInt(name.substring(4)) < 5; i++) {
                String client = name + "-client" + i;
                sending++;
                machine.start(client, () -> send(bus, client));
            }
            if (erases && Integer.parseInt(name.substring(4)) < 5) {
                sending++;
                machine.start(name + "-reviewer", () -> {
                    erasures.run(bus, name, scheduler.random);
                    sending--;
                });
            }
            sending--;
            AuditLog audit = scheduler.chance(0.5) ? bus.audit() : AuditLog.readOnly(store);
            for (long position = 0;
                    isSending();
                    scheduler.sleep(scheduler.random.nextLong(5 * MILLI + scheduler.now() / 8))) {
                position = workload.read(audit, name, position, scheduler.chance(0.1), verifyOptions());
            }
        }

        private void send(Bus bus, String client) {
            for (int number = 0; number < SENDS; number++) {
                workload.send(bus, client, number, scheduler.random);
            }
            sending--;
        }

        private Bus build() {
            Duration skew = Duration.ofSeconds(scheduler.random.nextLong(-86_400, 86_400));
            BusBuilder builder = workload.builder(store, LEASE)
                    .clock(Clock.fixed(server.now().plus(skew), ZoneOffset.UTC))
                    .validator(VALIDATOR)
                    .storeWait(Duration.ofMillis(500));
            if (erases) {
                erasures.register(builder);
            }
            return SimulatedHosts.on(machine, signed ? builder.signingKeys(Workload.KEYS) : builder)
                    .build();
        }

        private Bus untilTheStoreAnswers(Supplier<Bus> step) {
            while (true) {
                try {
                    return step.get();
                } catch (StoreUnavailableException e) {
                    scheduler.sleep(100 * MILLI);
                }
            }
        }
    }
}
