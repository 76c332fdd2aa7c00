package dev.junkfood.mongo.embedded;

import com.mongodb.WriteConcern;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.testservers.Mongod;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.bson.Document;

/** A server and a real driver connected to it. */
final class Served implements AutoCloseable {
    final EmbeddedMongo server;
    final MongoClient client;
    final MongoDatabase database;

    Served(EmbeddedMongo server) {
        this(server, server.uri());
    }

    /** Uses a real server in place of the embedded one. Closing drops the database, and leaves the server running. */
    static Served byMongod(Mongod real) {
        return new Served(null, real.uri());
    }

    private Served(EmbeddedMongo server, String uri) {
        this.server = server;
        client = MongoClients.create(uri);
        database = client.getDatabase("test")
                .withWriteConcern(WriteConcern.MAJORITY.withJournal(true))
                .withTimeout(60, TimeUnit.SECONDS);
    }

    static Document json(String text) {
        return Document.parse(text);
    }

    MongoCollection<Document> collection(String name) {
        return database.getCollection(name);
    }

    List<Document> all(String name) {
        return collection(name).find().into(new ArrayList<>());
    }

    long examined() {
        return database.runCommand(json("{serverStatus: 1}"))
                .getEmbedded(List.of("metrics", "queryExecutor", "scannedObjects"), Long.class);
    }

    @Override
    public void close() {
        try (server;
                client) {
            if (server == null) {
                database.drop();
            }
        }
    }
}
