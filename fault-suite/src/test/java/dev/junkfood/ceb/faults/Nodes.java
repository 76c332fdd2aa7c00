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
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** Three JVMs that run the workload on a new database through a faulty proxy, and the checker's verdict on them. */
final class Nodes implements AutoCloseable {
    static final int COUNT = 3;
    static final Duration LONGEST_WAIT = Duration.ofMinutes(3);

    final String databaseName = TestDatabase.newName();
    final FaultyProxy proxy;
    private final List<Child> running = new ArrayList<>();
    private final String uri;
    private final Path notes;
    private int started;

    /** Whether the nodes that start from now on send commands on several subjects, schedule and cancel. */
    boolean formatTwo = true;

    private final Set<Integer> released = new HashSet<>();

    Nodes(String uri, Path folder) throws IOException {
        this.uri = uri;
        notes = Files.createFile(folder.resolve("notes"));
        proxy = new FaultyProxy(new Target(uri));
    }

    void start() throws IOException {
        try (MongoClient client = MongoClients.create(uri)) {
            MongoStore.builder(client.getDatabase(databaseName))
                    .timeout(LONGEST_WAIT)
                    .open();
        }
        while (running.size() < COUNT) {
            running.add(startNode(running.size()));
        }
    }

    void killAndReplace(int node) throws IOException {
        running.get(node).close();
        running.set(node, startNode(node));
    }

    /** Says whether a node runs release 1.0.0 from its next start on. */
    void useRelease(int node, boolean release) {
        if (release) {
            released.add(node);
        } else {
            released.remove(node);
        }
    }

    void restart(int node) throws IOException, InterruptedException {
        running.get(node).shutDown();
        awaitProgress();
        running.set(node, startNode(node));
    }

    /** Returns what a further node of release 1.0.0 says when it is started. */
    String greetingOfRelease() throws IOException {
        try (Child child = Child.ofRelease("late", uri, databaseName, notes.toString(), "false")) {
            return child.greeting();
        }
    }

    void pausePastItsLease(int node) throws IOException, InterruptedException {
        running.get(node).signal("STOP");
        long leaseIsOver = System.nanoTime() + Child.LEASE.toNanos() * 3 / 2;
        await().atMost(LONGEST_WAIT).until(() -> System.nanoTime() > leaseIsOver);
        awaitProgress();
        running.get(node).signal("CONT");
    }

    void swallowReplies() {
        long before = proxy.swallowed();
        proxy.set(FaultyProxy.Mode.SWALLOW_REPLIES);
        await().atMost(LONGEST_WAIT).until(() -> proxy.swallowed() >= before + 12);
        proxy.set(FaultyProxy.Mode.WELL);
    }

    void awaitProgress() {
        awaitPerformed(40);
    }

    void awaitPerformed(int more) {
        long before = performed();
        await().atMost(LONGEST_WAIT).pollInterval(Duration.ofMillis(200)).until(() -> performed() >= before + more);
    }

    /** Lets the work come to rest, and requires that every guarantee has held. */
    void stopAndCheck(Duration longest) throws IOException {
        for (Child node : running) {
            node.stopSending();
        }
        try (MongoClient client = MongoClients.create(uri)) {
            MongoDatabase database = client.getDatabase(databaseName);
            Store store = MongoStore.builder(database).timeout(LONGEST_WAIT).openForReading();
            await().atMost(longest)
                    .ignoreException(StoreUnavailableException.class)
                    .until(() -> Checker.isAtRest(store));
            running.forEach(Child::close);
            Checker checker = new Checker(
                    Files.readAllLines(notes).stream().map(Note::parse).toList(), AuditLog.readOnly(store));
            System.out.println("Commands through faults on real processes: " + checker.tally());
            assertThat(checker.check(VerifyOptions.defaults().withKeys(Workload.KEYS), true))
                    .isEmpty();
            assertThat(checker.tally()).containsKeys("performed", "refused", "failed");
            assertThat(store.pending().count(PendingRow.State.SET_ASIDE)).isZero();
            database.drop();
        }
    }

    @Override
    public void close() throws IOException {
        running.forEach(Child::close);
        proxy.close();
    }

    private long performed() {
        try (Stream<String> lines = Files.lines(notes)) {
            return lines.filter(line -> line.startsWith("TOLD") && line.contains("\tperformed"))
                    .count();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Child startNode(int node) throws IOException {
        String[] arguments = {
            "node" + started++, proxy.uri(), databaseName, notes.toString(), Boolean.toString(formatTwo)
        };
        Child child = released.contains(node) ? Child.ofRelease(arguments) : new Child(arguments);
        assertThat(child.greeting()).startsWith("ready");
        assertThat(child.greeting().endsWith("/ceb-core.jar"))
                .as(child.greeting())
                .isEqualTo(released.contains(node));
        return child;
    }
}
