package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.in;

import com.mongodb.client.MongoCollection;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/**
 * Reads a collection's documents by id, in calls that fit the timeout. Their sizes are not known beforehand, so a call
 * that fails makes the next one smaller, and a quick one makes it larger again. Thread-safe.
 */
final class ReadsById {
    private static final int MOST_IDS = 2048;

    private final Database database;
    private final MongoCollection<Doc> collection;
    private final BoundedReads reads;
    private volatile int idsPerCall = MOST_IDS;

    ReadsById(Database database, MongoCollection<Doc> collection) {
        this.database = database;
        this.collection = collection;
        this.reads = new BoundedReads(database);
    }

    List<Map<String, Object>> find(Collection<String> ids, long mostBytes) {
        List<String> wanted = List.copyOf(new LinkedHashSet<>(ids));
        List<Map<String, Object>> found = new ArrayList<>();
        long bytesLeft = mostBytes;
        for (int start = 0; start < wanted.size() && bytesLeft > 0; ) {
            List<String> some = wanted.subList(start, Math.min(wanted.size(), start + idsPerCall));
            List<Map<String, Object>> more = read(some, bytesLeft);
            bytesLeft -= BoundedReads.sizeOf(more);
            found.addAll(more);
            start += some.size();
        }
        return found;
    }

    private List<Map<String, Object>> read(List<String> ids, long mostBytes) {
        long began = System.nanoTime();
        try {
            List<Map<String, Object>> found =
                    reads.read(Database.bytes(ids), collection.find(in("_id", ids)), ids.size(), mostBytes);
            if (ids.size() >= idsPerCall
                    && System.nanoTime() - began < database.timeout().toNanos() / 4) {
                idsPerCall = Math.min(MOST_IDS, 2 * ids.size());
            }
            return found;
        } catch (StoreUnavailableException e) {
            if (ids.size() > 1) {
                idsPerCall = Math.max(1, ids.size() / 4);
            }
            throw e;
        }
    }
}
