package dev.junkfood.ceb.faults;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import dev.junkfood.testservers.TestServers;
import java.time.Duration;
import java.util.UUID;

/** A database with the store's indexes: on a real server if the build has one, and otherwise on the embedded one. */
final class TestDatabase implements AutoCloseable {
    private final EmbeddedMongo embedded = TestServers.realUri().isPresent() ? null : EmbeddedMongo.inMemory();
    private final String uri = TestServers.realUri().orElseGet(() -> embedded.uri());
    private final MongoClient client = MongoClients.create(uri);
    private final MongoDatabase database = client.getDatabase(newName());
    private final MongoStore store =
            MongoStore.builder(database).timeout(Duration.ofMinutes(1)).open();

    static String newName() {
        return "junkfood_test_" + UUID.randomUUID().toString().replace("-", "");
    }

    String uri() {
        return uri;
    }

    String name() {
        return database.getName();
    }

    /** Returns a store that reaches the database through no proxy. */
    MongoStore store() {
        return store;
    }

    @Override
    public void close() {
        try (client;
                embedded) {
            database.drop();
        }
    }
}
