package dev.junkfood.ceb.faults;

import dev.junkfood.testservers.Mongod;
import dev.junkfood.testservers.NeedsMongod;
import dev.junkfood.testservers.ReplicaSet;
import dev.junkfood.testservers.TestServers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** Real JVMs under load, behind a faulty proxy. Each round applies every fault once, in a seeded order. */
@Tag("slow")
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "It needs SIGSTOP.")
class ProcessesTest {
    private static final int ROUNDS = Integer.getInteger("faults.rounds", 1);

    /** Longer than the nodes' lease, as the default timeout is longer than the default lease. */
    private static final Duration ELECTION_TIMEOUT = Duration.ofSeconds(4);

    private final Random random = new Random(Long.getLong("faults.seed", 1));
    private Child embedded;

    @TempDir
    Path folder;

    interface Fault {
        void inject(Nodes nodes) throws Exception;
    }

    @AfterEach
    void stopTheEmbeddedServer() {
        if (embedded != null) {
            embedded.close();
        }
    }

    @Test
    void everyGuaranteeHoldsThroughKillsPausesAndABrokenNetwork() throws Exception {
        if (TestServers.givenUri().isPresent()) {
            survive(TestServers.givenUri().get());
        } else if (TestServers.startsMongod()) {
            try (Mongod server = Mongod.start()) {
                survive(server.uri(), nodes -> {
                    server.kill();
                    server.restart();
                });
            }
        } else {
            embedded = startEmbedded("0");
            survive("mongodb://127.0.0.1:" + embedded.greeting(), nodes -> {
                embedded.close();
                embedded = startEmbedded(embedded.greeting());
            });
        }
    }

    @Test
    @NeedsMongod
    void everyGuaranteeHoldsThroughAStepDownAKilledPrimaryAPausedOneAndARollback() throws Exception {
        try (ReplicaSet set = ReplicaSet.start(ELECTION_TIMEOUT)) {
            survive(
                    set.uri(),
                    nodes -> set.stepDown(),
                    nodes -> set.whileKilled(set.primary(), nodes::awaitProgress),
                    // A few are enough to show work on the new primary, which is slow for as long as the old one hangs.
                    nodes -> set.whilePaused(set.primary(), () -> nodes.awaitPerformed(15)),
                    nodes -> set.rollBack(nodes.databaseName, nodes::awaitProgress));
        }
    }

    private void survive(String uri, Fault... ofTheServer) throws Exception {
        List<Fault> faults = new ArrayList<>(List.of(
                nodes -> nodes.killAndReplace(random.nextInt(Nodes.COUNT)),
                nodes -> nodes.pausePastItsLease(random.nextInt(Nodes.COUNT)),
                nodes -> nodes.proxy.set(FaultyProxy.Mode.WELL),
                Nodes::swallowReplies));
        faults.addAll(List.of(ofTheServer));
        try (Nodes nodes = new Nodes(uri, folder)) {
            nodes.start();
            for (int round = 0; round < ROUNDS; round++) {
                Collections.shuffle(faults, random);
                for (Fault fault : faults) {
                    nodes.awaitProgress();
                    fault.inject(nodes);
                }
            }
            nodes.awaitProgress();
            nodes.stopAndCheck(Nodes.LONGEST_WAIT.multipliedBy(ROUNDS));
        }
    }

    private Child startEmbedded(String port) throws IOException {
        return new Child("server", folder.resolve("data").toString(), port);
    }
}
