package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.Limits;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Megabytes on a link that is slow, or that has stopped. */
@Tag("slow")
class LargeWritesTest {
    private static final int COMMANDS = 60;

    private final TestDatabase database = new TestDatabase();
    private final FaultyProxy proxy = new FaultyProxy(new Target(database.uri()));
    private final MongoClient client = MongoClients.create(proxy.uri());
    private final ExecutorService senders = Executors.newCachedThreadPool();

    LargeWritesTest() throws IOException {}

    @AfterEach
    void stop() throws IOException {
        try (database;
                proxy;
                client) {
            senders.shutdownNow();
        }
    }

    /** The sizes are above what Linux lets a socket's send buffer grow to, which is 4 MiB. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everySenderEndsInTimeWhenTheServerStopsReading(boolean atTheCommit) throws Exception {
        Runnable stop = () -> proxy.set(FaultyProxy.Mode.STOP_READING);
        try (Bus bus = builder(MongoStore.open(client.getDatabase(database.name())))
                .limits(Limits.defaults().withCommandBytes(5 << 20))
                .service(Runnable.class, stop)
                .steppedByHand()
                .build()) {
            bus.sendCommand(new NoteCommand(1, 0));
            if (!atTheCommit) {
                stop.run();
            }
            NoteCommand large = atTheCommit ? new NoteCommand(1, 6_000_000) : new NoteCommand(5_000_000, 0);
            List<Callable<Throwable>> sends = new ArrayList<>();
            sends.add(() -> catchThrowable(() -> bus.sendCommand(large)));
            sends.addAll(Collections.nCopies(3, () -> {
                await().until(() -> proxy.mode() == FaultyProxy.Mode.STOP_READING);
                return catchThrowable(() -> bus.sendCommand(new NoteCommand(1, 0)));
            }));

            // The promise is 7 s. The rest is for a busy machine.
            List<Future<Throwable>> ends = senders.invokeAll(sends, 10, TimeUnit.SECONDS);
            proxy.set(FaultyProxy.Mode.WELL);

            for (Future<Throwable> end : ends) {
                assertThat(end.get()).isInstanceOf(StoreUnavailableException.class);
            }
            await().atMost(Nodes.LONGEST_WAIT)
                    .ignoreExceptionsInstanceOf(StoreUnavailableException.class)
                    .until(() -> bus.sendCommand(new NoteCommand(1_000_000, 0)).status() == Outcome.Status.PERFORMED);
        }
    }

    /** The page has 3 MB, and the link carries 1 MB within the timeout. The node must both read it and copy it. */
    @Test
    void aPageThatTakesLongerThanTheTimeoutIsStillSequenced() {
        Store slow = MongoStore.builder(client.getDatabase(database.name()))
                .timeout(Duration.ofSeconds(1))
                .openForReading();
        try (Bus writer = builder(database.store()).steppedByHand().build();
                Bus sequencer = builder(slow).steppedByHand().build()) {
            for (int i = 0; i < COMMANDS; i++) {
                writer.sendCommand(new NoteCommand(50_000, 0));
            }
            proxy.limit(1_000_000);

            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptionsInstanceOf(StoreUnavailableException.class)
                    .until(() -> {
                        sequencer.step();
                        return database.store().pending().count(PendingRow.State.FINISHED) == 0;
                    });

            assertThat(database.store().ledger().pagesFrom(1, 10)).hasSize(1);
            assertThat(AuditLog.readOnly(database.store()).verify())
                    .returns(true, verified -> verified.ok())
                    .returns((long) COMMANDS, verified -> verified.records());
        }
    }

    private static BusBuilder builder(Store store) {
        return Bus.builder(store).register(NoteCommand.class, NotedEvent.class);
    }

    static class NoteCommand extends BaseCommand {
        public String text;
        public int eventSize;

        NoteCommand() {}

        NoteCommand(int size, int eventSize) {
            this.text = "x".repeat(size);
            this.eventSize = eventSize;
        }

        @Override
        public void perform(CommandContext context) {
            if (eventSize > 0) {
                context.sendEvent(new NotedEvent("x".repeat(eventSize)));
                context.service(Runnable.class).run();
            }
        }
    }

    static class NotedEvent extends BaseEvent {
        public final String text;

        NotedEvent(String text) {
            this.text = text;
        }
    }
}
