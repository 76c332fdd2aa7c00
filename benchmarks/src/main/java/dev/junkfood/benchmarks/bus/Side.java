package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.server.Scratch;

/** The sides that run on MongoDB. */
enum Side {
    OURS,
    AXON,
    AXON_EVENTS,
    INSERT;

    Sender open(MongoDatabase database) {
        return switch (this) {
            case OURS -> OurSender.onMongo(database);
            case AXON -> AxonSender.sameWork(database);
            case AXON_EVENTS -> AxonSender.eventsOnly(database);
            case INSERT -> InsertSender.onMongo(database);
        };
    }

    /** Returns commands a second, on a database that is there for this run alone. */
    double rate(MongoClient client, Load load) {
        try (Scratch scratch = Scratch.on(client)) {
            return open(scratch.database()).rate(load);
        }
    }

    String description() {
        return switch (this) {
            case OURS -> "Junkfood";
            case AXON -> "Axon saving command, event and outcome";
            case AXON_EVENTS -> "Axon saving only the event";
            case INSERT -> "one insertOne";
        };
    }
}
