package dev.junkfood.ceb.faults;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.BaseEvent;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.Store;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A log that is larger than the heap. */
@Tag("slow")
class SmallHeapTest {
    private static final int EVENTS = 150;

    @Test
    void everyReadOfManyLargeEventsFitsInASmallHeap(@TempDir Path folder) throws Exception {
        try (TestDatabase database = new TestDatabase()) {
            try (Bus bus = builder(database.store()).build()) {
                for (int i = 0; i < EVENTS; i++) {
                    bus.sendCommand(new UploadCommand());
                }
            }
            Path output = folder.resolve("output");

            Process reader = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "java")
                                    .toString(),
                            "-Xmx128m",
                            "-XX:+ExitOnOutOfMemoryError",
                            "-XX:TieredStopAtLevel=1",
                            "-cp",
                            System.getProperty("java.class.path"),
                            SmallHeapTest.class.getName(),
                            database.uri(),
                            database.name())
                    .redirectErrorStream(true)
                    .redirectOutput(output.toFile())
                    .start();
            try {
                assertThat(reader.waitFor(4, TimeUnit.MINUTES)).isTrue();
            } finally {
                reader.destroyForcibly();
            }

            assertThat(Files.readString(output)).contains("folded 150, delivered 151, streamed 151, verified true");
            assertThat(reader.exitValue()).isZero();
        }
    }

    public static void main(String[] arguments) throws Exception {
        try (MongoClient client = MongoClients.create(arguments[0]);
                Bus bus = builder(MongoStore.builder(client.getDatabase(arguments[1]))
                                .timeout(Duration.ofMinutes(1))
                                .open())
                        .build()) {
            UploadedEvent last = (UploadedEvent)
                    bus.sendCommand(new UploadCommand()).events().get(0);
            AtomicInteger delivered = new AtomicInteger();
            bus.subscribe("all", event -> delivered.incrementAndGet()).awaitCaughtUp(Duration.ofMinutes(2));
            long streamed = bus.audit().history("files").stream()
                    .filter(UploadedEvent.class::isInstance)
                    .count();
            bus.audit().export(ExportFormat.JSONL, OutputStream.nullOutputStream());
            System.out.printf(
                    "folded %d, delivered %d, streamed %d, verified %b%n",
                    last.earlier,
                    delivered.get(),
                    streamed,
                    bus.audit().verify().ok());
        }
    }

    private static BusBuilder builder(Store store) {
        return Bus.builder(store).register(UploadCommand.class, UploadedEvent.class);
    }

    static class UploadCommand extends BaseCommand {
        @Override
        public String subject() {
            return "files";
        }

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(
                    new UploadedEvent(context.history().fold(0, (count, event) -> count + 1), "x".repeat(1_000_000)));
        }
    }

    static class UploadedEvent extends BaseEvent {
        public final int earlier;
        public final String content;

        UploadedEvent(int earlier, String content) {
            this.earlier = earlier;
            this.content = content;
        }
    }
}
