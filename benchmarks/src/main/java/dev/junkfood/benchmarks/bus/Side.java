package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoDatabase;
import java.util.Locale;

/** The sides that run on MongoDB. */
enum Side {
    OURS("Junkfood"),
    AXON("Axon"),
    INSERT("one insertOne"),
    JOBRUNR("JobRunr");

    final String description;

    Side(String description) {
        this.description = description;
    }

    Sender open(MongoClient client, MongoDatabase database, Work work) {
        return switch (this) {
            case OURS -> new OurSender(database, work);
            case AXON -> new AxonSender(database, work);
            case INSERT -> new InsertSender(database.getCollection("commands"));
            case JOBRUNR -> new JobRunrSender(client, database.getName());
        };
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
