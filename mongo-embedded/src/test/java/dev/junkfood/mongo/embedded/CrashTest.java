package dev.junkfood.mongo.embedded;

import static dev.junkfood.mongo.embedded.Served.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.MongoCommandException;
import com.mongodb.MongoException;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.IndexOptions;
import com.mongodb.client.model.ReplaceOptions;
import com.mongodb.client.model.UpdateOptions;
import com.mongodb.client.model.Updates;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicIntegerArray;
import org.bson.Document;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Tag("slow")
class CrashTest {
    private static final int WRITERS = 4;

    @TempDir
    Path folder;

    @Test
    void noAcknowledgedWriteIsLostToKillsAtRandomMoments() throws Exception {
        Random random = new Random(8);
        AtomicIntegerArray acknowledged = new AtomicIntegerArray(WRITERS);
        ExecutorService pool = Executors.newFixedThreadPool(WRITERS);
        try {
            for (int kill = 0; kill < Integer.getInteger("embedded.kills", 5); kill++) {
                List<Future<?>> writers = new ArrayList<>();
                ServerProcess server = new ServerProcess(folder);
                try (MongoClient client = MongoClients.create(server.firstLine);
                        server) {
                    CountDownLatch writes = new CountDownLatch(1 + random.nextInt(200));
                    for (int i = 0; i < WRITERS; i++) {
                        int writer = i;
                        writers.add(pool.submit(() -> write(client.getDatabase("test"), writer, acknowledged, writes)));
                    }
                    assertThat(writes.await(60, TimeUnit.SECONDS)).isTrue();
                }
                for (Future<?> writer : writers) {
                    assertThatThrownBy(() -> writer.get(60, TimeUnit.SECONDS))
                            .cause()
                            .isInstanceOfAny(MongoException.class, IllegalStateException.class);
                }
                assertNothingIsLost(acknowledged);
            }
        } finally {
            pool.shutdownNow();
        }
    }

    /** The padded counter makes the file outgrow its data every few writes, so kills land in compactions too. */
    private static void write(
            MongoDatabase database, int writer, AtomicIntegerArray acknowledged, CountDownLatch writes) {
        while (true) {
            int n = acknowledged.get(writer) + 1;
            Document row = new Document("writer", writer).append("n", n);
            database.getCollection("log")
                    .replaceOne(Filters.eq(writer + "/" + n), row, new ReplaceOptions().upsert(true));
            database.getCollection("counters")
                    .updateOne(
                            Filters.eq(writer),
                            Updates.combine(Updates.set("n", n), Updates.set("pad", "x".repeat(20_000))),
                            new UpdateOptions().upsert(true));
            acknowledged.set(writer, n);
            writes.countDown();
        }
    }

    private void assertNothingIsLost(AtomicIntegerArray acknowledged) {
        try (Served served = new Served(EmbeddedMongo.onFolder(folder))) {
            for (int writer = 0; writer < WRITERS; writer++) {
                int n = acknowledged.get(writer);
                assertThat(served.collection("log")
                                .countDocuments(Filters.and(Filters.eq("writer", writer), Filters.lte("n", n))))
                        .isEqualTo(n);
                Document counter =
                        served.collection("counters").find(Filters.eq(writer)).first();
                assertThat(counter == null ? 0 : counter.getInteger("n")).isBetween(n, n + 1);
            }
        }
    }

    @Test
    void aSecondServerOnAFolderIsRefusedInThisProcessAndInAnother() throws IOException {
        try (Served first = new Served(EmbeddedMongo.onFolder(folder))) {
            assertThatThrownBy(() -> EmbeddedMongo.onFolder(folder.resolve(".")))
                    .isInstanceOf(EmbeddedMongoException.class)
                    .hasMessageContaining("in use by a server in this process");
            try (ServerProcess second = new ServerProcess(folder)) {
                assertThat(second.firstLine).contains(folder.toString(), "in use by a server in another process");
            }
            assertThat(first.collection("rows").insertOne(json("{}")).wasAcknowledged())
                    .isTrue();
        }
    }

    /** A limit on the child's file size makes writes fail part-way, as a full disk does. */
    @Test
    @EnabledOnOs({OS.LINUX, OS.MAC})
    void aWriteThatTheDiskCannotHoldIsRefusedWholeAndLaterWritesGoOn() throws IOException {
        List<Document> kept = List.of(json("{_id: 1, lock: 'a'}"), json("{_id: 3, lock: 'b'}"));
        try (ServerProcess server = new ServerProcess(folder, "sh", "-c", "ulimit -f 100 && exec \"$@\"", "sh");
                MongoClient client = MongoClients.create(server.firstLine)) {
            MongoCollection<Document> rows = client.getDatabase("test").getCollection("rows");
            rows.createIndex(json("{lock: 1}"), new IndexOptions().unique(true));
            rows.insertOne(kept.get(0));
            String large = "x".repeat(200_000);
            assertThatThrownBy(
                            () -> rows.insertMany(List.of(json("{_id: 2, lock: 'b'}"), new Document("large", large))))
                    .isInstanceOf(MongoCommandException.class)
                    .hasMessageContainingAll("OutOfDiskSpace", "was not made", "journal", "Free some disk space");
            assertThatThrownBy(() -> rows.updateOne(json("{_id: 1}"), Updates.set("lock", large)))
                    .isInstanceOf(MongoCommandException.class);
            rows.insertOne(kept.get(1));
            assertThat(rows.find().sort(json("{lock: 1}"))).containsExactlyElementsOf(kept);
        }
        try (Served served = new Served(EmbeddedMongo.onFolder(folder))) {
            assertThat(served.all("rows")).isEqualTo(kept);
        }
    }
}
