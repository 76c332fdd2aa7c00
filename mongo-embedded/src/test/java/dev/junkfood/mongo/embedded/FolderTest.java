package dev.junkfood.mongo.embedded;

import static dev.junkfood.mongo.embedded.Served.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.IndexOptions;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import dev.junkfood.mongo.embedded.internal.storage.JournalFormat;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.CRC32C;
import org.bson.BsonTimestamp;
import org.bson.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FolderTest {
    @TempDir
    Path folder;

    private Path journal() {
        return folder.resolve("journal");
    }

    private void serve(Consumer<Served> work) {
        try (Served served = new Served(EmbeddedMongo.onFolder(folder))) {
            work.accept(served);
        }
    }

    /** Makes every kind of entry that the journal has. */
    private static void fill(Served served) {
        MongoCollection<Document> rows = served.collection("rows");
        rows.createIndex(json("{lock: 1}"), new IndexOptions().unique(true).sparse(true));
        rows.dropIndex(rows.createIndex(json("{gone: 1}")));
        rows.insertMany(List.of(json("{_id: 1, lock: 'a'}"), json("{_id: 2}")));
        rows.updateOne(json("{_id: 1}"), json("{$currentDate: {stamp: {$type: 'timestamp'}}}"));
        rows.deleteOne(json("{_id: 2}"));
        served.collection("dropped").insertOne(json("{}"));
        served.collection("dropped").drop();
    }

    private static void assertFilled(Served served) {
        MongoCollection<Document> rows = served.collection("rows");
        assertThat(served.database.listCollectionNames()).containsExactly("rows");
        assertThat(rows.listIndexes().map(index -> index.getString("name"))).containsExactly("_id_", "lock_1");
        assertThatThrownBy(() -> rows.insertOne(json("{lock: 'a'}"))).hasMessageContaining("E11000");
        BsonTimestamp before = rows.find().first().get("stamp", BsonTimestamp.class);
        rows.updateOne(json("{_id: 1}"), json("{$currentDate: {stamp: {$type: 'timestamp'}}}"));
        assertThat(served.all("rows"))
                .singleElement()
                .satisfies(
                        row -> assertThat(row.get("stamp", BsonTimestamp.class)).isGreaterThan(before));
    }

    @Test
    void documentsIndexesAndStampsSurviveARestart() {
        serve(FolderTest::fill);
        serve(FolderTest::assertFilled);
    }

    @Test
    void writersOnSeveralCollectionsLoseNothingBesideDropsAndCompactions() {
        Set<BsonTimestamp> stamps = ConcurrentHashMap.newKeySet();
        serve(served -> {
            ExecutorService pool = Executors.newFixedThreadPool(6);
            try {
                CompletableFuture.allOf(IntStream.range(0, 6)
                                .mapToObj(
                                        writer -> CompletableFuture.runAsync(() -> churn(served, writer, stamps), pool))
                                .toArray(CompletableFuture[]::new))
                        .join();
            } finally {
                pool.shutdownNow();
            }
        });

        assertThat(stamps).hasSize(6 * 60);
        serve(served -> {
            for (String name : List.of("c0", "c1", "c2")) {
                assertThat(served.all(name))
                        .extracting(row -> row.getInteger("n"))
                        .containsExactly(60, 60);
            }
            assertThat(stamp(served.collection("c0"), 0)).isGreaterThan(Collections.max(stamps));
        });
    }

    private static void churn(Served served, int writer, Set<BsonTimestamp> stamps) {
        MongoCollection<Document> rows = served.collection("c" + writer % 3);
        rows.insertOne(new Document("_id", writer).append("pad", "x".repeat(10_000)));
        for (int round = 0; round < 60; round++) {
            stamps.add(stamp(rows, writer));
            assertThat(rows.find().batchSize(1).map(row -> row.get("_id"))).contains(writer);
            served.collection("gone" + writer).insertOne(json("{}"));
            served.collection("gone" + writer).drop();
        }
    }

    private static BsonTimestamp stamp(MongoCollection<Document> rows, int id) {
        rows.updateOne(Filters.eq(id), json("{$inc: {n: 1}, $currentDate: {stamp: {$type: 'timestamp'}}}"));
        return rows.find(Filters.eq(id)).first().get("stamp", BsonTimestamp.class);
    }

    @Test
    void aCleanStopLeavesNothingInTheFileThatWasReplacedOrDeletedEvenBeforeACrash(@TempDir Path crashed)
            throws IOException {
        try (Served served = new Served(EmbeddedMongo.onFolder(folder))) {
            MongoCollection<Document> rows = served.collection("rows");
            rows.insertMany(List.of(
                    json("{_id: 1, name: 'Ann Adams'}"),
                    json("{_id: 2, name: 'Bob Brown'}"),
                    json("{_id: 3, name: 'Carl Cook'}")));
            rows.updateOne(json("{_id: 1}"), json("{$unset: {name: 1}}"));
            rows.deleteOne(json("{_id: 2}"));
            Files.copy(journal(), crashed.resolve("journal"));
        }
        assertThat(Files.readString(crashed.resolve("journal"), StandardCharsets.ISO_8859_1))
                .contains("Ann Adams");

        EmbeddedMongo.onFolder(crashed).close();

        for (Path stopped : List.of(folder, crashed)) {
            assertThat(Files.readString(stopped.resolve("journal"), StandardCharsets.ISO_8859_1))
                    .contains("Carl Cook")
                    .doesNotContain("Ann Adams", "Bob Brown");
        }
        serve(served -> assertThat(served.all("rows")).hasSize(2));
    }

    @Test
    void aFolderInFormatOneStillOpens() throws IOException {
        try (InputStream fixture = FolderTest.class.getResourceAsStream("/format-1.hex")) {
            Files.write(
                    journal(),
                    HexFormat.of()
                            .parseHex(new String(fixture.readAllBytes(), StandardCharsets.US_ASCII)
                                    .replaceAll("\\s", "")));
        }
        serve(FolderTest::assertFilled);
    }

    @Test
    void theFileStaysWithinThreeTimesItsData() {
        serve(served -> {
            fill(served);
            MongoCollection<Document> churn = served.collection("churn");
            churn.insertMany(IntStream.range(0, 3000)
                    .mapToObj(i -> new Document("_id", i).append("pad", "x".repeat(1000)))
                    .toList());
            for (int round = 0; round < 25; round++) {
                churn.updateMany(json("{}"), json("{$inc: {n: 1}}"));
                churn.deleteMany(Filters.lt("_id", round * 100));
                assertThat(journal().toFile().length())
                        .isLessThanOrEqualTo(3L
                                * served.database
                                        .runCommand(json("{dbStats: 1}"))
                                        .getInteger("dataSize"));
            }
        });
        serve(served -> {
            assertThat(served.collection("churn").countDocuments(json("{n: 25}")))
                    .isEqualTo(600);
            served.collection("churn").drop();
            assertFilled(served);
        });
    }

    @Test
    void aChangeToAnyByteIsReportedAndTheFileIsLeftAlone() throws IOException {
        serve(FolderTest::fill);
        byte[] sound = Files.readAllBytes(journal());
        for (int at = 0; at < sound.length; at++) {
            byte[] damaged = sound.clone();
            damaged[at] ^= 0x10;
            assertRefused(damaged, "is damaged at byte");
            assertRefused(Arrays.copyOf(sound, at), "is damaged at byte");
        }
    }

    @Test
    void aNewerFormatIsRefused() throws IOException {
        ByteBuffer header = ByteBuffer.wrap(JournalFormat.header(0))
                .order(ByteOrder.LITTLE_ENDIAN)
                .putInt(8, 2);
        CRC32C crc = new CRC32C();
        crc.update(header.array(), 0, 20);
        assertRefused(header.putInt(20, (int) crc.getValue()).array(), "format version 2");
    }

    private void assertRefused(byte[] contents, String reason) throws IOException {
        Files.write(journal(), contents);
        assertThatThrownBy(() -> EmbeddedMongo.onFolder(folder))
                .isInstanceOf(EmbeddedMongoException.class)
                .hasMessageContainingAll(journal().toString(), reason);
        assertThat(Files.readAllBytes(journal())).isEqualTo(contents);
    }

    @Test
    void aWriteThatACrashCutShortIsDroppedWhole() throws IOException {
        serve(served -> served.collection("rows").insertOne(json("{_id: 1}")));
        byte[] before = Files.readAllBytes(journal());
        serve(served -> served.collection("rows").insertMany(List.of(json("{_id: 2}"), json("{_id: 3}"))));
        byte[] after = Files.readAllBytes(journal());
        List<byte[]> tails = new ArrayList<>(List.of(new byte[4096]));
        IntStream.range(before.length, after.length)
                .forEach(end -> tails.add(Arrays.copyOfRange(after, before.length, end)));
        for (byte[] tail : tails) {
            Files.write(journal(), SortKeys.join(before, tail));
            EmbeddedMongo.onFolder(folder).close();
            assertThat(Files.readAllBytes(journal())).isEqualTo(before);
        }
    }

    @Test
    void aFileInPlaceOfTheFolderIsNamed() throws IOException {
        Path file = Files.writeString(folder.resolve("notes"), "mine");
        assertThatThrownBy(() -> EmbeddedMongo.onFolder(file))
                .isInstanceOf(EmbeddedMongoException.class)
                .hasMessageContainingAll(file.toString(), "Check that it is a folder");
        assertThat(file).hasContent("mine");
    }
}
