package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.slf4j.LoggerFactory;

/** An outage is orderly, with the default waits. */
@Tag("slow")
class OutageTest {
    private static final int SENDERS = 32;

    private final ch.qos.logback.classic.Logger logger =
            (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("dev.junkfood.ceb");
    private final ListAppender<ILoggingEvent> log = new ListAppender<>();
    private final ExecutorService senders = Executors.newFixedThreadPool(SENDERS);

    @BeforeEach
    void listen() {
        log.start();
        logger.addAppender(log);
        logger.setLevel(Level.INFO);
    }

    @AfterEach
    void stopListening() {
        logger.detachAppender(log);
        logger.setLevel(null);
        senders.shutdownNow();
    }

    @ParameterizedTest
    @EnumSource(names = {"HANG", "REFUSE"})
    void sendersGetAClearErrorInTimeAndEverythingResumes(FaultyProxy.Mode outage) throws Exception {
        List<Note> notes = new CopyOnWriteArrayList<>();
        Workload workload = new Workload(notes::add, millis -> {});
        try (TestDatabase server = new TestDatabase();
                FaultyProxy proxy = new FaultyProxy(new Target(server.uri()));
                MongoClient client = MongoClients.create(proxy.uri());
                Bus bus = workload.builder(MongoStore.open(client.getDatabase(server.name())), Duration.ofSeconds(10))
                        .subjectWait(Duration.ofSeconds(8))
                        .build()) {
            workload.subscribe(bus, "node");
            bus.sendCommand(job(0));
            List<String> threadsBefore = busThreads();

            proxy.set(outage);
            List<Callable<Object>> sends = IntStream.range(1, SENDERS)
                    .<Callable<Object>>mapToObj(i -> () -> catchThrowable(() -> bus.sendCommand(job(i))))
                    .collect(Collectors.toList());
            sends.add(() -> catchThrowable(() -> bus.audit().lastPosition()));
            for (Future<Object> send : senders.invokeAll(sends, 10, TimeUnit.SECONDS)) {
                assertThat(send.get()).isInstanceOf(StoreUnavailableException.class);
            }
            assertThat(bus.health().isUp()).isFalse();
            assertThat(busThreads()).isEqualTo(threadsBefore);
            proxy.set(FaultyProxy.Mode.WELL);

            await().atMost(Duration.ofMinutes(1))
                    .ignoreExceptions()
                    .until(() -> bus.sendCommand(job(0)).events().size() == 1);
            await().atMost(Duration.ofMinutes(1))
                    .until(() -> notes.stream().anyMatch(note -> note.key().equals("2")));
            assertThat(bus.health().isUp()).isTrue();
        }
        assertThat(log.list).extracting(ILoggingEvent::getLevel).containsExactly(Level.WARN, Level.INFO);
        assertThat(busThreads()).isEmpty();
    }

    private static Workload.JobCommand job(int number) {
        Workload.JobCommand job = new Workload.JobCommand();
        job.job = "job-" + number;
        job.on = number % 2 == 0 ? null : "hot";
        job.events = 1;
        return job;
    }

    private static List<String> busThreads() {
        return Thread.getAllStackTraces().keySet().stream()
                .map(Thread::getName)
                .filter(name -> name.startsWith("ceb-"))
                .sorted()
                .toList();
    }
}
