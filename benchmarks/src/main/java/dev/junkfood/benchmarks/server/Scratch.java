package dev.junkfood.benchmarks.server;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoDatabase;
import java.util.UUID;

/** A new database, which is dropped on closing so that no run pays for another's data. */
public record Scratch(MongoDatabase database) implements AutoCloseable {
    /** Picks a name that nothing else uses. */
    public static Scratch on(MongoClient client) {
        return new Scratch(client.getDatabase(
                "junkfood_bench_" + UUID.randomUUID().toString().replace("-", "")));
    }

    @Override
    public void close() {
        database.drop();
    }
}
