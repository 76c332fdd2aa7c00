package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real JVMs under load, on one server behind a faulty proxy. Each round applies every fault once, in a seeded order. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs SIGSTOP.")
class ProcessesTest {
    private static final int ROUNDS = Integer.getInteger("faults.rounds", 1);
    private static final String OWN_SERVER = System.getenv("MONGODB_URI");
    private static final Duration PATIENCE = Duration.ofMinutes(3);

    private final String databaseName =
            "junkfood_test_" + UUID.randomUUID().toString().replace("-", "");
    private final Random random = new Random(Long.getLong("faults.seed", 1));
    private final List<Child> nodes = new ArrayList<>();
    private int started;
    private Child server;
    private FaultyProxy proxy;

    @TempDir
    Path folder;

    enum Fault {
        KILL,
        STOP,
        CUT,
        SWALLOW,
        RESTART
    }

    @AfterEach
    void stopEverything() throws IOException {
        nodes.forEach(Child::close);
        if (proxy != null) {
            proxy.close();
        }
        if (server != null) {
            server.close();
        }
    }

    @Test
    void everyGuaranteeHoldsThroughKillsPausesAndABrokenNetwork() throws Exception {
        Files.createFile(notes());
        server = OWN_SERVER == null ? startServer("0") : null;
        String uri = OWN_SERVER == null ? "mongodb://127.0.0.1:" + server.greeting() : OWN_SERVER;
        proxy = new FaultyProxy(new Target(uri));
        for (int i = 0; i < 3; i++) {
            nodes.add(startNode());
        }

        List<Fault> faults = new ArrayList<>(List.of(Fault.values()));
        for (int round = 0; round < ROUNDS; round++) {
            Collections.shuffle(faults, random);
            for (Fault fault : faults) {
                awaitProgress();
                inject(fault, random.nextInt(nodes.size()));
            }
        }
        awaitProgress();
        for (Child node : nodes) {
            node.stopSending();
        }

        try (MongoClient client = MongoClients.create(uri)) {
            MongoDatabase database = client.getDatabase(databaseName);
            Store store = MongoStore.builder(database).timeout(PATIENCE).openForReading();
            await().atMost(PATIENCE.multipliedBy(ROUNDS)).until(() -> Checker.isAtRest(store));
            nodes.forEach(Child::close);
            Checker checker = new Checker(
                    Files.readAllLines(notes()).stream().map(Note::parse).toList(), AuditLog.readOnly(store));
            System.out.println(ROUNDS + " rounds of faults on real processes: " + checker.tally());
            assertThat(checker.check(VerifyOptions.defaults().withKeys(Workload.KEYS), true))
                    .isEmpty();
            assertThat(checker.tally()).containsKeys("performed", "refused", "failed");
            assertThat(store.pending().count(PendingRow.State.SET_ASIDE)).isZero();
            database.drop();
        }
    }

    private void inject(Fault fault, int victim) throws Exception {
        switch (fault) {
            case KILL -> {
                nodes.get(victim).close();
                nodes.set(victim, startNode());
            }
            case STOP -> {
                nodes.get(victim).signal("STOP");
                long leaseIsOver = System.nanoTime() + Child.LEASE.toNanos() * 3 / 2;
                await().atMost(PATIENCE).until(() -> System.nanoTime() > leaseIsOver);
                awaitProgress();
                nodes.get(victim).signal("CONT");
            }
            case CUT -> proxy.set(FaultyProxy.Mode.WELL);
            case SWALLOW -> {
                long before = proxy.swallowed();
                proxy.set(FaultyProxy.Mode.SWALLOW_REPLIES);
                await().atMost(PATIENCE).until(() -> proxy.swallowed() >= before + 12);
                proxy.set(FaultyProxy.Mode.WELL);
            }
            case RESTART -> {
                if (server != null) {
                    server.close();
                    server = startServer(server.greeting());
                }
            }
        }
    }

    private void awaitProgress() throws IOException {
        long before = performed();
        await().atMost(PATIENCE).pollInterval(Duration.ofMillis(200)).until(() -> performed() >= before + 40);
    }

    private long performed() throws IOException {
        try (Stream<String> lines = Files.lines(notes())) {
            return lines.filter(line -> line.startsWith("TOLD") && line.contains("\tperformed"))
                    .count();
        }
    }

    private Child startServer(String port) throws IOException {
        return new Child("server", folder.resolve("data").toString(), port);
    }

    private Child startNode() throws IOException {
        return new Child("node" + started++, proxy.uri(), databaseName, notes().toString());
    }

    private Path notes() {
        return folder.resolve("notes");
    }
}
