package dev.junkfood.ceb.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bson.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;

class TailTest {
    @RegisterExtension
    final Shop shop = new Shop();

    @TempDir
    Path folder;

    @Test
    void itPrintsTheLastRecordsOrThoseAfterAPositionFromAStoreOrAnExport() {
        shop.note(IntStream.rangeClosed(1, 12).mapToObj(number -> "é" + number).toArray(String[]::new));
        String file = folder.resolve("log.jsonl").toString();
        shop.ceb("export", "-o", file).succeeded();

        assertThat(numbers("position", both(file))).containsExactly(3, 4, 5, 6, 7, 8, 9, 10, 11, 12);
        assertThat(numbers("position", both(file, "-n", "2"))).containsExactly(11, 12);
        assertThat(numbers("position", both(file, "-n", "50"))).hasSize(12);
        assertThat(both(file, "-n", "0")).isEmpty();
        assertThat(numbers("position", both(file, "--after", "9"))).containsExactly(10, 11, 12);
        assertThat(both(file, "--after", "99")).isEmpty();
        assertThat(numbers("sequence", both(file, "--commands", "-n", "2"))).containsExactly(11, 12);
    }

    @Test
    void itGoesOnPastOneBatch() {
        try (Bus bus = shop.bus().build()) {
            IntStream.range(0, 1001).parallel().forEach(number -> bus.sendEvent(new Shop.NotedEvent()));
            assertThat(bus.audit().lastPosition()).isEqualTo(1001);
        }
        assertThat(numbers("position", shop.ceb("tail", "--after", "0").succeeded()))
                .isEqualTo(IntStream.rangeClosed(1, 1001).boxed().toList());
    }

    @Test
    void followingPrintsEachNewEventOnceAndOutlastsARestartOfTheServer() throws InterruptedException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        StringWriter err = new StringWriter();
        Shell shell = new Shell(Map.of(), InputStream.nullInputStream(), out, new PrintWriter(err, true), false);
        EmbeddedMongo first = EmbeddedMongo.onFolder(folder);
        Thread tail = new Thread(() -> Ceb.run(shell, "tail", first.uri() + "/shop", "--follow", "--timeout", "2"));
        try {
            try (first) {
                note(first);
                tail.start();
                await().untilAsserted(() -> assertThat(out.toString(UTF_8)).hasLineCount(1));
            }
            await().untilAsserted(() -> assertThat(err.toString()).contains("not answering"));
            try (EmbeddedMongo second = EmbeddedMongo.onFolder(folder, first.port())) {
                note(second);
                await().untilAsserted(() ->
                        assertThat(numbers("position", out.toString(UTF_8))).containsExactly(1, 2));
            }
        } finally {
            tail.interrupt();
            tail.join();
        }
    }

    @Test
    void aFileThatIsNoExportIsRefusedWithTheLine() {
        Run.with(Map.of(), "{\"_id\":1}\nkind,_id\n", false, "tail", "-").failedSaying("Line 2 is not");
        Run.with(Map.of(), "{\"_id\":1}\n{\"_id\":", false, "tail", "-").failedSaying("Line 2 is not");
        Run.with(Map.of(), "[1]", false, "tail", "-").failedSaying("Line 1 is not");
    }

    private static void note(EmbeddedMongo server) {
        try (MongoClient client = MongoClients.create(server.uri())) {
            Shop.note(Shop.on(MongoStore.open(client.getDatabase("shop"))), "a");
        }
    }

    private String both(String file, String... options) {
        String fromStore = shop.ceb("tail", options).succeeded();
        assertThat(Run.ceb(Stream.concat(Stream.of("tail", file), Arrays.stream(options))
                                .toArray(String[]::new))
                        .succeeded())
                .isEqualTo(fromStore);
        return fromStore;
    }

    private static List<Integer> numbers(String field, String lines) {
        return lines.lines().map(line -> Document.parse(line).getInteger(field)).toList();
    }
}
