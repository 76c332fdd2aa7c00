package dev.junkfood.mongo.embedded.internal.command;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Hands out results in batches, and remembers the readers that have more to come. Thread-safe. */
final class Cursors {
    private static final int FIRST_BATCH = 101;
    // Smaller than MongoDB's 16 MB, so that one reader holds up writers only briefly.
    private static final int BATCH_BYTES = 4 << 20;
    private static final long IDLE_NANOS = TimeUnit.MINUTES.toNanos(10);

    private final Map<Long, Cursor> open = new LinkedHashMap<>();
    // A cursor from before a restart must not be taken for a new one.
    private final AtomicLong ids = new AtomicLong(System.currentTimeMillis() << 16);

    private static final class Cursor {
        final long id;
        final String namespace;
        final Supplier<@Nullable Bson> source;

        @Nullable
        Bson ahead;

        long used;

        Cursor(long id, String namespace, Supplier<@Nullable Bson> source) {
            this.id = id;
            this.namespace = namespace;
            this.source = source;
            this.ahead = source.get();
        }
    }

    void first(String namespace, List<Bson> results, Bson options, BsonWriter reply) {
        Iterator<Bson> rest = results.iterator();
        first(namespace, () -> rest.hasNext() ? rest.next() : null, options, reply);
    }

    /** The source gives null at its end. */
    void first(String namespace, Supplier<@Nullable Bson> source, Bson options, BsonWriter reply) {
        forgetIdle();
        Cursor cursor = new Cursor(ids.incrementAndGet(), namespace, source);
        batch(
                cursor,
                "firstBatch",
                options.get("batchSize").number(FIRST_BATCH),
                options.get("singleBatch").isTrue(),
                reply);
    }

    private synchronized void forgetIdle() {
        long now = System.nanoTime();
        Iterator<Cursor> oldest = open.values().iterator();
        while (oldest.hasNext() && now - oldest.next().used > IDLE_NANOS) {
            oldest.remove();
        }
    }

    /** Returns the collection that a getMore reads; nothing if its cursor is not open. */
    synchronized Optional<String> namespaceOf(Request request) {
        return Optional.ofNullable(open.get(request.get("getMore").number(0))).map(cursor -> cursor.namespace);
    }

    private synchronized @Nullable Cursor take(long id) {
        return open.remove(id);
    }

    private synchronized void keep(Cursor cursor) {
        cursor.used = System.nanoTime();
        open.put(cursor.id, cursor);
    }

    void more(Request request, BsonWriter reply) {
        long id = request.get("getMore").number(0);
        Cursor cursor = take(id);
        if (cursor == null) {
            throw CommandError.Code.CursorNotFound.error("cursor id " + id + " not found");
        }
        long size = request.get("batchSize").number(0);
        batch(cursor, "nextBatch", size > 0 ? size : Long.MAX_VALUE, false, reply);
    }

    private void batch(Cursor cursor, String name, long size, boolean last, BsonWriter reply) {
        reply.begin("cursor", Bson.DOCUMENT).begin(name, Bson.ARRAY);
        for (int i = 0;
                i < size && cursor.ahead != null && (i == 0 || reply.size() + cursor.ahead.size() < BATCH_BYTES);
                i++) {
            reply.put(Integer.toString(i), cursor.ahead);
            cursor.ahead = cursor.source.get();
        }
        boolean done = last || cursor.ahead == null;
        reply.end()
                .put("id", Bson.LONG, done ? 0 : cursor.id)
                .put("ns", cursor.namespace)
                .end();
        if (!done) {
            keep(cursor);
        }
    }

    synchronized void kill(Request request, BsonWriter reply) {
        List<Bson> killed = new ArrayList<>();
        List<Bson> unknown = new ArrayList<>();
        request.list("cursors").forEach(id -> (open.remove(id.number(0)) != null ? killed : unknown).add(id));
        reply.put("cursorsKilled", killed).put("cursorsNotFound", unknown);
    }

    /** Ends the cursors of a collection or an index that is gone, which would otherwise go on reading old data. */
    synchronized void killAll(String namespace) {
        open.values().removeIf(cursor -> cursor.namespace.equals(namespace));
    }

    synchronized int count() {
        return open.size();
    }
}
