package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Updates.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import com.mongodb.MongoBulkWriteException;
import com.mongodb.ReadConcern;
import com.mongodb.ReadPreference;
import com.mongodb.ServerAddress;
import com.mongodb.WriteConcern;
import com.mongodb.bulk.BulkWriteError;
import com.mongodb.bulk.BulkWriteResult;
import com.mongodb.bulk.WriteConcernError;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.IndexOptions;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.bson.BsonDocument;
import org.bson.Document;
import org.bson.RawBsonDocument;
import org.bson.types.Decimal128;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class OpeningTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private final MongoDatabase database = SERVER.newDatabase();

    @Test
    void writesAreJournaledMajoritiesWhateverTheClientsDefaults() {
        MongoDatabase careless = database.withWriteConcern(WriteConcern.UNACKNOWLEDGED)
                .withReadPreference(ReadPreference.secondary())
                .withReadConcern(ReadConcern.AVAILABLE);

        try (Bus bus = Shop.builder(careless).build()) {
            Shop.sell(bus, "a");
        }

        assertThat(sent("insert", "update", "delete"))
                .isNotEmpty()
                .allSatisfy(write -> assertThat(write.getDocument("writeConcern"))
                        .isEqualTo(BsonDocument.parse("{w: 'majority', j: true}")));
        assertThat(sent("find")).isNotEmpty().allSatisfy(read -> {
            assertThat(read.getDocument("readConcern").getString("level").getValue())
                    .isEqualTo("local");
            assertThat(String.valueOf(read.get("$readPreference"))).doesNotContain("secondary");
        });
    }

    @Test
    void aLoneSendCostsTwoWrites() {
        try (Bus bus = Shop.builder(database).build()) {
            SERVER.sent.clear();

            bus.sendEvent("sold", Map.of("name", "a"));

            assertThat(SERVER.sent).extracting(BsonDocument::getFirstKey).containsExactly("insert", "update");
        }
    }

    @Test
    void recordsAreRealDocumentsThatAShellCanQuery() {
        try (Bus bus = Shop.builder(database).build()) {
            bus.sendCommand("sell", Map.of("name", "a", "price", "12.50", "notes", Map.of("a.b", "1", "$c", "2")));
        }

        Document command = database.getCollection("commands")
                .find(eq("data.notes.a%2Eb", "1"))
                .first();

        assertThat(command.keySet())
                .containsExactlyInAnyOrder(
                        "_id",
                        "_type",
                        "created_at",
                        "correlation_id",
                        "subject",
                        "status",
                        "data",
                        "sequence",
                        "page");
        assertThat(command.get("created_at")).isInstanceOf(Date.class);
        assertThat(command.get("data", Document.class)).containsEntry("price", Decimal128.parse("12.50"));
    }

    @Test
    void storesWithDifferentPrefixesShareADatabase() {
        Store billing =
                MongoStore.builder(database).collectionPrefix("billing_").open();

        try (Bus bus = Shop.builder(database).build()) {
            Shop.sell(bus, "a");
        }

        assertThat(AuditLog.readOnly(billing).lastPosition()).isZero();
        assertThat(database.listCollectionNames()).contains("billing_events", "events");
    }

    @Test
    void aPreparedStoreOpensWithoutCreatingIndexes() {
        MongoStore.open(database);
        SERVER.sent.clear();

        MongoStore.open(database);

        assertThat(sent("listIndexes")).hasSize(3);
        assertThat(sent("createIndexes")).isEmpty();
    }

    @Test
    void aConflictingIndexIsNamed() {
        database.getCollection("pending").createIndex(new Document("lock", 1), new IndexOptions().sparse(true));

        assertThatThrownBy(() -> MongoStore.open(database))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll(".pending conflicts", "collection prefix");
    }

    @Test
    void rowsThatShareALockBeforeItsIndexExistsAreExplained() {
        database.getCollection("pending").insertMany(List.of(new Document("lock", "a"), new Document("lock", "a")));

        assertThatThrownBy(() -> MongoStore.open(database))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll(".pending have the same \"lock\"", "Delete one");
    }

    @Test
    void aNewerFormatIsRefused() {
        try (Bus bus = Shop.builder(database).build()) {
            Shop.sell(bus, "a");
        }

        database.getCollection("ledger").updateOne(eq(1L), set("format", 3));
        assertThatThrownBy(() -> Shop.builder(database).build())
                .hasMessageContainingAll("format 3", "Upgrade the library");
        database.getCollection("meta").updateOne(eq("store"), set("format", 4));
        assertThatThrownBy(() -> MongoStore.open(database)).hasMessageContainingAll("format 4", "Upgrade the library");
    }

    @Test
    void aServerThatNeverAnswersGivesOneClearLine() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress());
                MongoClient client = MongoClients.create("mongodb://127.0.0.1:" + silent.getLocalPort())) {
            assertThatThrownBy(() -> MongoStore.builder(client.getDatabase("shop"))
                            .timeout(Duration.ofMillis(200))
                            .open())
                    .isInstanceOf(StoreUnavailableException.class)
                    .hasMessage(
                            "MongoDB (the database \"shop\") did not answer within 200 ms. Check that it is running and can be reached.");
        }
    }

    @Test
    void aWriteConcernErrorOrAStepDownIsNeverAHarmlessDuplicate() {
        WriteConcernError timeout =
                new WriteConcernError(64, "WriteConcernFailed", "waiting timed out", new BsonDocument());

        for (int duplicate : List.of(11000, 11001, 12582)) {
            assertThat(catchThrowable(() -> Database.requireOnlyDuplicates(failure(duplicate, null), index -> "a")))
                    .isNull();
        }
        for (MongoBulkWriteException doubt : List.of(failure(11000, timeout), failure(10107, null))) {
            assertThatThrownBy(() -> Database.requireOnlyDuplicates(doubt, index -> "a"))
                    .isSameAs(doubt);
        }
        assertThatThrownBy(() -> Database.requireOnlyDuplicates(failure(121, null), index -> "a"))
                .isInstanceOf(DamagedRecordException.class);
    }

    @Test
    void everyKeyComesBackAndNoTwoAreStoredAlike() {
        Random random = new Random(7);
        List<String> parts = List.of("%", ".", "$", "\0", "25", "2E", "24", "00", "a", "decimal");

        for (int i = 0; i < 20_000; i++) {
            String key = random.ints(random.nextInt(6), 0, parts.size())
                    .mapToObj(parts::get)
                    .collect(Collectors.joining());
            assertThat(Keys.escape(key)).doesNotContain(".", "\0").doesNotStartWith("$");
            assertThat(Keys.unescape(Keys.escape(key))).isEqualTo(key);
            assertThat(Keys.unescape(key))
                    .matches(read ->
                            read.startsWith(Keys.RAW) || Keys.escape(read).equals(key));
        }
    }

    @Test
    void ourBytesAreTheOnesThatTheDriversOwnWriterMakes() {
        Random random = new Random(3);

        for (int i = 0; i < 500; i++) {
            BigDecimal decimal = BigDecimal.valueOf(random.nextLong() >> random.nextInt(64), random.nextInt(-40, 40));
            List<Object> items =
                    new ArrayList<>(Collections.nCopies(random.nextInt(15), "é\0😀".repeat(random.nextInt(200))));
            items.add(null);
            Document document = new Document("_id", random.nextLong())
                    .append("at", Instant.ofEpochMilli(random.nextInt()))
                    .append(
                            "data",
                            new Document("ü", items)
                                    .append("yes", random.nextBoolean())
                                    .append("price", decimal)
                                    .append("none", new Document()));

            RawBsonDocument expected =
                    new RawBsonDocument(document, database.getCodecRegistry().get(Document.class));

            assertThat(new DocWriter().raw(document).getByteBuffer().asNIO())
                    .isEqualTo(expected.getByteBuffer().asNIO());
        }
    }

    private static MongoBulkWriteException failure(int code, WriteConcernError concern) {
        List<BulkWriteError> errors = List.of(new BulkWriteError(code, "", new BsonDocument(), 0));
        return new MongoBulkWriteException(
                BulkWriteResult.unacknowledged(), errors, concern, new ServerAddress(), Set.of());
    }

    private static List<BsonDocument> sent(String... names) {
        return SERVER.sent.stream()
                .filter(command -> List.of(names).contains(command.getFirstKey()))
                .toList();
    }
}
