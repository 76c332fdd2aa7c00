package dev.junkfood.ceb.mongo;

import com.mongodb.client.FindIterable;
import com.mongodb.client.MongoCursor;
import dev.junkfood.ceb.store.Store;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * Reads one collection up to a size. The server fills a batch by count or to 16 MB, so the count follows the size of the
 * documents that were read last. Thread-safe.
 */
final class BoundedReads {
    /** The size at which the reads that the bus gives no limit stop. */
    static final long DEFAULT_BYTES = 4 << 20;

    private static final int MOST_IN_A_BATCH = 5_000;

    private final Database database;
    private volatile long recentSize = 1;

    BoundedReads(Database database) {
        this.database = database;
    }

    /** Returns up to {@code limit} documents, and stops with the one that brings them to the size. */
    List<Map<String, Object>> read(long requestBytes, FindIterable<Doc> query, int limit, long mostBytes) {
        int batch = (int) Math.min(Math.min(limit, MOST_IN_A_BATCH), mostBytes / recentSize) + 1;
        return database.call(requestBytes, () -> {
            List<Map<String, Object>> found = new ArrayList<>();
            long bytes = 0;
            try (MongoCursor<Doc> cursor = query.batchSize(Math.max(2, batch)).cursor()) {
                while (bytes < mostBytes && cursor.hasNext()) {
                    Map<String, Object> document = cursor.next().fields();
                    found.add(document);
                    bytes += Store.sizeOf(document);
                }
            }
            if (!found.isEmpty()) {
                recentSize = bytes / found.size();
            }
            return found;
        });
    }

    static long sizeOf(List<Map<String, Object>> documents) {
        return documents.stream().mapToLong(Store::sizeOf).sum();
    }
}
