package dev.junkfood.ceb.mongo;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import com.mongodb.event.CommandListener;
import com.mongodb.event.CommandStartedEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.bson.BsonDocument;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** A test class's server and client. It notes the commands sent, and drops its own databases. */
final class TestServer implements BeforeAllCallback, AfterEachCallback, AfterAllCallback {
    final Queue<BsonDocument> sent = new ConcurrentLinkedQueue<>();
    private final List<MongoDatabase> databases = new ArrayList<>();
    private final Supplier<Deployment> start;
    private Deployment deployment;
    private MongoDatabase reused;
    private MongoClient client;
    private int users;

    TestServer() {
        this(Deployment::any);
    }

    TestServer(Supplier<Deployment> start) {
        this.start = start;
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        if (users++ > 0) {
            return;
        }
        deployment = start.get();
        client = MongoClients.create(MongoClientSettings.builder()
                .applyConnectionString(new ConnectionString(deployment.uri()))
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
        MongoDatabase database = withNewName();
        databases.add(database);
        return database;
    }

    /** Returns the same database each time, emptied, because a real server takes long to create the store's indexes. */
    MongoDatabase emptyStoreDatabase() {
        if (reused == null) {
            reused = withNewName();
        }
        empty(reused);
        sent.clear();
        return reused;
    }

    static void empty(MongoDatabase database) {
        for (String name : database.listCollectionNames()) {
            database.getCollection(name).deleteMany(new BsonDocument());
        }
    }

    private MongoDatabase withNewName() {
        return client.getDatabase(
                "junkfood_test_" + UUID.randomUUID().toString().replace("-", ""));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        databases.forEach(MongoDatabase::drop);
        databases.clear();
        sent.clear();
    }

    @Override
    public void afterAll(ExtensionContext context) {
        if (--users == 0 && deployment != null) {
            try (MongoClient closing = client) {
                if (reused != null) {
                    closing.getDatabase(reused.getName()).drop();
                }
            } finally {
                deployment.stop().run();
            }
        }
    }
}
