package dev.junkfood.ceb.mongo;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.UpdateOptions;
import com.mongodb.client.model.Updates;
import java.util.List;
import java.util.Map;

/** The document {@code store} in {@code meta}: the store's format, and the counter that a flush raises. */
final class StoreDocument {
    private static final long FIRST_FORMAT = 1;
    private static final long NEWEST_FORMAT = 2;
    private static final String ID = "store";

    private final Database database;
    private final MongoCollection<Doc> meta;
    private volatile long knownFormat = FIRST_FORMAT;

    StoreDocument(Database database) {
        this.database = database;
        this.meta = database.collection("meta");
    }

    void create() {
        database.insert(meta, List.of(Map.of("_id", ID, "format", FIRST_FORMAT)));
    }

    /** The journal and the oplog are both in order, so acknowledging this write makes all before it durable. */
    void flush() {
        database.call(() -> meta.updateOne(
                Filters.eq(ID),
                Updates.combine(Updates.inc("flushes", 1L), Updates.setOnInsert("format", FIRST_FORMAT)),
                new UpdateOptions().upsert(true)));
    }

    /** Makes a release that cannot read a format refuse to open the store. */
    void raiseFormatTo(long format) {
        if (format > knownFormat) {
            database.call(() -> meta.updateOne(
                    Filters.and(Filters.eq(ID), Filters.lt("format", format)), Updates.set("format", format)));
            knownFormat = format;
        }
    }

    void refuseNewerFormat() {
        for (Map<String, Object> stored : database.read(meta.find(Filters.eq(ID)))) {
            if (stored.get("format") instanceof Long format && format > NEWEST_FORMAT) {
                throw new IllegalStateException("The store in " + database + " has format " + format
                        + ", and this version of the library reads formats up to " + NEWEST_FORMAT
                        + ". Upgrade the library.");
            }
        }
    }
}
