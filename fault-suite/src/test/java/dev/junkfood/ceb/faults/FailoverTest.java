package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.testservers.NeedsMongod;
import dev.junkfood.testservers.ReplicaSet;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** What docs/production.md says of a replica set that loses a member. */
@NeedsMongod
class FailoverTest {
    private static final String DRIVER_SETTINGS = "&heartbeatFrequencyMS=2000&connectTimeoutMS=3000";

    private final AtomicInteger performed = new AtomicInteger();

    @Test
    void workResumesWithinFiveSecondsOfTheElectionAfterThePrimaryHangs() {
        try (ReplicaSet set = ReplicaSet.start(ReplicaSet.DEFAULT_ELECTION_TIMEOUT);
                MongoClient client = MongoClients.create(set.uri() + DRIVER_SETTINGS);
                Bus bus = bus(client)) {
            sendUntilPerformed(bus);

            set.whilePaused(set.primary(), () -> {
                assertThatThrownBy(() -> bus.sendCommand(new CountCommand()))
                        .isInstanceOf(StoreUnavailableException.class);
                set.primary();
                long elected = System.nanoTime();
                sendUntilPerformed(bus);

                Duration wait = Duration.ofNanos(System.nanoTime() - elected);
                System.out.println("Work resumed " + wait.toMillis() + " ms after the election.");
                assertThat(wait).isLessThan(Duration.ofSeconds(5));
            });
        }
    }

    @Test
    void withAnArbiterNothingIsPerformedWhileTheSecondaryIsDownAndNothingIsLost() {
        try (ReplicaSet set = ReplicaSet.startWithArbiter(ReplicaSet.DEFAULT_ELECTION_TIMEOUT);
                MongoClient client = MongoClients.create(set.uri() + DRIVER_SETTINGS);
                Bus bus = bus(client)) {
            String before = sendUntilPerformed(bus).id();
            int performedBefore = performed.get();

            set.whileKilled(set.secondaries().get(0), () -> {
                assertThatThrownBy(() -> bus.sendCommand(new CountCommand()))
                        .isInstanceOf(StoreUnavailableException.class);
                assertThat(set.primary().admin("{hello: 1}")).containsEntry("isWritablePrimary", true);
                assertThat(performed).hasValue(performedBefore);
            });

            String after = sendUntilPerformed(bus).id();
            assertThat(bus.audit().commands(AuditQuery.all()).items())
                    .extracting(CommandRecord::id)
                    .containsSubsequence(before, after);
            assertThat(bus.audit().verify().problems()).isEmpty();
        }
    }

    private Bus bus(MongoClient client) {
        MongoStore.builder(client.getDatabase("failover"))
                .timeout(Nodes.LONGEST_WAIT)
                .open();
        return Bus.builder(MongoStore.open(client.getDatabase("failover")))
                .register(CountCommand.class)
                .service(AtomicInteger.class, performed)
                .build();
    }

    private static Outcome sendUntilPerformed(Bus bus) {
        return await().atMost(Nodes.LONGEST_WAIT)
                .pollDelay(Duration.ZERO)
                .ignoreExceptionsInstanceOf(StoreUnavailableException.class)
                .until(() -> bus.sendCommand(new CountCommand()), sent -> sent.status() == Outcome.Status.PERFORMED);
    }

    static class CountCommand extends BaseCommand {
        @Override
        public void perform(CommandContext context) {
            context.service(AtomicInteger.class).incrementAndGet();
        }
    }
}
