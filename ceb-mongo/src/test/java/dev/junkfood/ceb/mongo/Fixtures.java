package dev.junkfood.ceb.mongo;

import com.mongodb.client.MongoDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.bson.BsonDocument;

/** Databases as a release wrote them. Never write them again: a new format adds fixtures of its own. */
final class Fixtures {
    static final List<String> COLLECTIONS = List.of("meta", "ledger", "commands", "events", "pending", "subscriptions");

    private Fixtures() {}

    static Path folder(String name) {
        return Path.of("src/test/resources", name);
    }

    static MongoDatabase restore(String name, MongoDatabase database) throws IOException {
        for (String collection : COLLECTIONS) {
            Path file = folder(name).resolve(collection + ".jsonl");
            if (Files.exists(file)) {
                database.getCollection(collection, BsonDocument.class)
                        .insertMany(Files.readAllLines(file).stream()
                                .map(BsonDocument::parse)
                                .toList());
            }
        }
        return database;
    }
}
