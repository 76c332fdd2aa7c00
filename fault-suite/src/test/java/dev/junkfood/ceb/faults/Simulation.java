package dev.junkfood.ceb.faults;

import static dev.junkfood.ceb.faults.Scheduler.MILLI;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.SimulatedHosts;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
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

    private final Scheduler scheduler;
    private final SimulatedServer server;
    private final Faults faults;
    private final boolean signed;
    private final boolean oneQueue;
    private final List<Note> notes = new ArrayList<>();
    private final List<SimulatedNode> nodes = new ArrayList<>();
    private final List<SimulatedConnection> wires = new ArrayList<>();

    private Simulation(long seed) {
        scheduler = new Scheduler(seed);
        server = new SimulatedServer(scheduler);
        faults = new Faults(scheduler);
        signed = scheduler.chance(0.3);
        oneQueue = scheduler.chance(0.1);
    }

    /** Runs a schedule, and returns what it found wrong. */
    public static List<String> findings(long seed) {
        return run(seed).findings();
    }

    static Result run(long seed) {
        Simulation simulation = new Simulation(seed);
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
            nodes.add(new SimulatedNode(i == 1 || scheduler.chance(0.6)));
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

    /** Threads that are unwinding after the end have seen nothing real. */
    private void note(Note note) {
        if (!scheduler.hasEnded()) {
            notes.add(note);
        }
    }

    private void pass() {
        scheduler.sleep(100 * MILLI);
        nodes.replaceAll(node -> node.machine.dead ? new SimulatedNode(node.subscribes) : node);
    }

    private boolean isAtRest() {
        return nodes.stream().noneMatch(SimulatedNode::isSending)
                && wires.stream().allMatch(wire -> wire.lastLateWrite < scheduler.now())
                && Checker.isAtRest(server.data());
    }

    private Result judge() {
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
            findings.add(
                    "An honest row was set aside: " + server.data().pending().list(PendingRow.State.SET_ASIDE, 0, 1));
        }
        tally.putAll(faults.injected);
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
        private final Workload workload =
                new Workload(Simulation.this::note, millis -> scheduler.sleep(millis * MILLI));
        private final Store store;
        final boolean subscribes;
        private int sending = 1;

        SimulatedNode(boolean subscribes) {
            this.subscribes = subscribes;
            workload.oneQueue = oneQueue;
            SimulatedConnection wire = new SimulatedConnection(scheduler, machine, server, faults);
            wires.add(wire);
            store = new SimulatedStore(wire, server);
            machine.start(name, this::boot);
        }

        boolean isSending() {
            return sending > 0;
        }

        private void boot() {
            Bus bus = untilTheStoreAnswers(this::build);
            if (subscribes) {
                untilTheStoreAnswers(() -> {
                    workload.subscribe(bus, name);
                    return bus;
                });
            }
            // A node that replaces a dead one only helps to clear up, or the run would never end.
            for (int i = 0; i < 2 && Integer.parseInt(name.substring(4)) < 5; i++) {
                String client = name + "-client" + i;
                sending++;
                machine.start(client, () -> send(bus, client));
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
