package dev.junkfood.ceb.mongo;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import com.mongodb.event.CommandListener;
import com.mongodb.event.CommandStartedEvent;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.bson.BsonDocument;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** The server at {@code MONGODB_URI}, or an embedded one. It notes the commands sent, and drops its own databases. */
final class TestServer implements BeforeAllCallback, AfterEachCallback, AfterAllCallback {
    final Queue<BsonDocument> sent = new ConcurrentLinkedQueue<>();
    private final List<MongoDatabase> databases = new ArrayList<>();
    private EmbeddedMongo embedded;
    private MongoClient client;
    private int users;

    @Override
    public void beforeAll(ExtensionContext context) {
        if (users++ > 0) {
            return;
        }
        String uri = System.getenv("MONGODB_URI");
        embedded = uri == null ? EmbeddedMongo.inMemory() : null;
        client = MongoClients.create(MongoClientSettings.builder()
                .applyConnectionString(new ConnectionString(uri == null ? embedded.uri() : uri))
                .addCommandListener(new CommandListener() {
                    @Override
                    public void commandStarted(CommandStartedEvent event) {
                        BsonDocument command = new BsonDocument();
                        event.getCommand().forEach(command::put);
                        command.remove("documents");
                        sent.add(command.clone());
                    }
                })
                .build());
    }

    MongoDatabase newDatabase() {
        MongoDatabase database = client.getDatabase(
                "junkfood_test_" + UUID.randomUUID().toString().replace("-", ""));
        databases.add(database);
        return database;
    }

    @Override
    public void afterEach(ExtensionContext context) {
        databases.forEach(MongoDatabase::drop);
        databases.clear();
        sent.clear();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (--users == 0) {
            client.close();
            if (embedded != null) {
                embedded.close();
            }
        }
    }
}
