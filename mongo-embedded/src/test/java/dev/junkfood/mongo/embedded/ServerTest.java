package dev.junkfood.mongo.embedded;

import static dev.junkfood.mongo.embedded.Served.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Updates;
import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.bson.Document;
import org.bson.RawBsonDocument;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;

class ServerTest {
    @Test
    void aDriverConnectsByTheUri(@TempDir Path folder) {
        // snippet: embedded-start
        try (EmbeddedMongo server = EmbeddedMongo.onFolder(folder);
                MongoClient client = MongoClients.create(server.uri())) {
            client.getDatabase("shop").getCollection("widgets").insertOne(new Document("name", "Sprocket"));
        }
        // end snippet
        try (Served served = new Served(EmbeddedMongo.onFolder(folder))) {
            assertThat(served.client
                            .getDatabase("shop")
                            .getCollection("widgets")
                            .countDocuments())
                    .isOne();
            assertThat(served.server.uri()).isEqualTo("mongodb://127.0.0.1:" + served.server.port());
        }
    }

    @Test
    void aTakenPortIsNamedAndTheFolderIsNotMade(@TempDir Path parent) {
        try (EmbeddedMongo first = EmbeddedMongo.inMemory()) {
            assertThatThrownBy(() -> EmbeddedMongo.onFolder(parent.resolve("data"), first.port()))
                    .isInstanceOf(EmbeddedMongoException.class)
                    .hasMessageContainingAll("127.0.0.1:" + first.port(), "choose another");
        }
        assertThat(parent).isEmptyDirectory();
        assertThatThrownBy(() -> EmbeddedMongo.inMemory(70_000)).hasMessageContaining("is not a port");
    }

    @Test
    void closingLeavesNoThreadAndFreesThePortEvenWithClientsConnected() {
        try (Served served = new Served(EmbeddedMongo.inMemory())) {
            String prefix = "mongo-embedded-" + served.server.port();
            served.collection("rows").insertOne(json("{}"));
            assertThat(Thread.getAllStackTraces().keySet())
                    .anyMatch(thread -> thread.getName().startsWith(prefix));
            served.server.close();
            assertThat(Thread.getAllStackTraces().keySet())
                    .noneMatch(thread -> thread.getName().startsWith(prefix));
            EmbeddedMongo.inMemory(served.server.port()).close();
        }
    }

    @Test
    void readsNeverShowHalfAnUpdate() throws Exception {
        try (Served served = new Served(EmbeddedMongo.inMemory())) {
            MongoCollection<Document> rows = served.collection("rows");
            rows.createIndex(json("{a: 1}"));
            rows.insertMany(IntStream.range(0, 50)
                    .mapToObj(i -> json("{a: 0, b: 0, even: true}"))
                    .toList());
            CompletableFuture<Void> writer = CompletableFuture.runAsync(() -> {
                for (int n = 1; n <= 1500; n++) {
                    rows.updateMany(
                            json("{}"),
                            Updates.combine(
                                    Updates.inc("a", 1),
                                    n % 2 == 0 ? Updates.set("even", true) : Updates.unset("even"),
                                    Updates.inc("b", 1)));
                }
            });
            do {
                for (Document row : rows.find().batchSize(7)) {
                    assertThat(row.get("b")).isEqualTo(row.get("a"));
                    assertThat(row.containsKey("even")).isEqualTo(row.getInteger("a") % 2 == 0);
                }
            } while (!writer.isDone());
            writer.get();
        }
    }

    @Test
    void refusalsAndMalformedMessagesAreAnsweredWithoutALogLine() throws IOException {
        ch.qos.logback.classic.Logger root = (ch.qos.logback.classic.Logger) LoggerFactory.getLogger("ROOT");
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        root.addAppender(log);
        try (Served served = new Served(EmbeddedMongo.inMemory());
                Socket socket = new Socket(InetAddress.getLoopbackAddress(), served.server.port())) {
            served.collection("rows").insertOne(json("{_id: 1}"));
            assertThatThrownBy(() -> served.collection("rows").insertOne(json("{_id: 1}")))
                    .hasMessageContaining("E11000");
            byte[] body = BsonWriter.document()
                    .put("insert", "other")
                    .put("documents", List.of(Bson.EMPTY))
                    .put("$db", "test")
                    .finish()
                    .alone();
            Random random = new Random(3);
            socket.setSoTimeout(60_000);
            for (int i = 0; i < 2000; i++) {
                byte[] broken = body.clone();
                broken[random.nextInt(broken.length)] = (byte) random.nextInt();
                socket.getOutputStream()
                        .write(new BsonWriter(128)
                                .int32(21 + body.length)
                                .int32(i)
                                .int32(0)
                                .int32(2013)
                                .int32(0)
                                .int8(0)
                                .raw(broken, 0, broken.length)
                                .toBytes());
                byte[] reply = socket.getInputStream()
                        .readNBytes(Bson.intAt(socket.getInputStream().readNBytes(4), 0) - 4);
                assertThat(new RawBsonDocument(reply, 17, reply.length - 17).containsKey("ok"))
                        .isTrue();
            }
        } finally {
            root.detachAppender(log);
        }
        assertThat(log.list).isEmpty();
    }
}
