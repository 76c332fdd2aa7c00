package dev.junkfood.mongo.embedded.internal.command;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import dev.junkfood.mongo.embedded.internal.collection.Table;
import dev.junkfood.mongo.embedded.internal.storage.Catalog;
import dev.junkfood.mongo.embedded.internal.storage.Journal;
import dev.junkfood.mongo.embedded.internal.storage.Transaction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs commands: one at a time on each collection, and alone if they are about more than one's documents. A write is
 * answered only when it, and every write before it, is on disk.
 */
public final class Engine implements AutoCloseable {
    public static final int LARGEST_MESSAGE = 48_000_000;
    private static final Logger LOG = LoggerFactory.getLogger(Engine.class);
    private static final Set<String> READS = Set.of(
            "find",
            "getMore",
            "killCursors",
            "count",
            "distinct",
            "aggregate",
            "listIndexes",
            "listCollections",
            "listDatabases",
            "collStats",
            "dbStats",
            "serverStatus");
    private static final int WIRE_VERSION_OF_5_0 = 13;

    private final Catalog catalog;
    private final @Nullable Journal journal;
    private final Cursors cursors = new Cursors();
    private final ReadCommands reads;
    private final ReadWriteLock schemaLock = new ReentrantReadWriteLock();
    private final AtomicBoolean diskFailing = new AtomicBoolean();
    private boolean closed;

    public Engine(@Nullable Path folder) {
        catalog = new Catalog();
        journal = folder == null ? null : Journal.open(folder, catalog);
        reads = new ReadCommands(catalog, cursors);
    }

    /** Adds the answer's fields to a document that has been begun. */
    public void run(Request request, BsonWriter reply) {
        String command = request.command();
        switch (command) {
            case "isMaster", "ismaster", "hello" ->
                reply.put(command.equals("hello") ? "isWritablePrimary" : "ismaster", true)
                        .put("maxBsonObjectSize", Bson.LARGEST)
                        .put("maxMessageSizeBytes", LARGEST_MESSAGE)
                        .put("maxWriteBatchSize", 100_000)
                        .put("localTime", Bson.DATE, System.currentTimeMillis())
                        .put("minWireVersion", 0)
                        .put("maxWireVersion", WIRE_VERSION_OF_5_0);
            case "buildInfo", "buildinfo" ->
                reply.put("version", "5.0.0")
                        .begin("versionArray", Bson.ARRAY)
                        .put("0", 5)
                        .put("1", 0)
                        .put("2", 0)
                        .put("3", 0)
                        .end();
            case "ping", "endSessions" -> {}
            default -> {
                Request.refuse(request.body(), "collation", "startTransaction", "explain");
                if (!runOnOneCollection(command, request, reply)) {
                    alone(() -> transact(command, request, reply));
                }
                if (journal != null && !READS.contains(command)) {
                    compactIfDue(journal);
                    awaitDisk(journal, reply);
                }
            }
        }
    }

    /** Returns false, having done nothing, unless the command is about the documents of a collection that exists. */
    private boolean runOnOneCollection(String command, Request request, BsonWriter reply) {
        return besideOthers(() -> {
            Table table = namespaceOf(command, request).map(catalog.tables::get).orElse(null);
            if (table != null) {
                synchronized (table) {
                    transact(command, request, reply);
                }
            }
            return table != null;
        });
    }

    private Optional<String> namespaceOf(String command, Request request) {
        return switch (command) {
            case "insert", "update", "delete", "findAndModify", "find", "count", "distinct", "aggregate" ->
                Optional.of(request.namespace());
            case "getMore" -> cursors.namespaceOf(request);
            default -> Optional.empty();
        };
    }

    private boolean besideOthers(BooleanSupplier work) {
        Lock shared = schemaLock.readLock();
        shared.lock();
        try {
            return work.getAsBoolean();
        } finally {
            shared.unlock();
        }
    }

    private void alone(Runnable work) {
        Lock exclusive = schemaLock.writeLock();
        exclusive.lock();
        try {
            work.run();
        } finally {
            exclusive.unlock();
        }
    }

    private void compactIfDue(Journal journal) {
        if (besideOthers(() -> journal.hasOutgrown(catalog))) {
            alone(() -> {
                // A closed catalog is empty, and its snapshot must not replace the data.
                if (!closed) {
                    journal.compactIfDue(catalog);
                }
            });
        }
    }

    /** The caller's lock hides the changes until they are in the journal, so a later flush covers all that a read saw. */
    private void transact(String command, Request request, BsonWriter reply) {
        Transaction transaction = new Transaction(catalog, journal);
        try {
            dispatch(command, request, reply, transaction);
            if (transaction.commit()) {
                diskFailing.set(false);
            }
        } catch (IOException failure) {
            String message = "The write was not made: cannot write to "
                    + Objects.requireNonNull(journal).path() + " (" + failure.getMessage()
                    + "). Free some disk space and try again.";
            if (!diskFailing.getAndSet(true)) {
                LOG.error("{}", message);
            }
            throw Code.OutOfDiskSpace.error(message);
        } finally {
            transaction.rollBack();
        }
    }

    /** A flush that fails leaves the write's fate unknown, which is what a write concern error says. */
    private static void awaitDisk(Journal journal, BsonWriter reply) {
        try {
            journal.sync();
        } catch (IOException failure) {
            Code.OutOfDiskSpace.error("The write may not be on disk: cannot flush " + journal.path() + " ("
                            + failure.getMessage() + "). Check the disk and restart the server.")
                    .describe(reply.begin("writeConcernError", Bson.DOCUMENT))
                    .end();
        }
    }

    private void dispatch(String command, Request request, BsonWriter reply, Transaction transaction) {
        WriteCommands writes = new WriteCommands(transaction, reads);
        SchemaCommands schema = new SchemaCommands(transaction, cursors);
        switch (command) {
            case "insert" -> writes.insert(request, reply);
            case "update" -> writes.update(request, reply);
            case "delete" -> writes.delete(request, reply);
            case "findAndModify", "findandmodify" -> writes.findAndModify(request, reply);
            case "find" -> reads.find(request, reply);
            case "count" -> reads.count(request, reply);
            case "distinct" -> reads.distinct(request, reply);
            case "aggregate" -> reads.aggregate(request, reply);
            case "getMore" -> cursors.more(request, reply);
            case "killCursors" -> cursors.kill(request, reply);
            case "create" -> schema.create(request);
            case "drop" -> schema.drop(request);
            case "dropDatabase" -> schema.dropDatabase(request);
            case "createIndexes" -> schema.createIndexes(request, reply);
            case "dropIndexes" -> schema.dropIndexes(request);
            case "listIndexes" -> schema.listIndexes(request, reply);
            case "listCollections" -> schema.listCollections(request, reply);
            case "listDatabases" -> schema.listDatabases(request, reply);
            case "collStats" -> schema.collectionStats(request, reply);
            case "dbStats" -> schema.databaseStats(request, reply);
            case "serverStatus" ->
                reply.put("localTime", Bson.DATE, System.currentTimeMillis())
                        .begin("metrics", Bson.DOCUMENT)
                        .begin("queryExecutor", Bson.DOCUMENT)
                        .put("scannedObjects", Bson.LONG, reads.examined())
                        .end()
                        .begin("cursor", Bson.DOCUMENT)
                        .begin("open", Bson.DOCUMENT)
                        .put("total", Bson.LONG, cursors.count())
                        .end()
                        .end()
                        .end();
            default -> throw Code.CommandNotFound.error("no such command in the embedded server: '" + command + "'");
        }
    }

    @Override
    public void close() {
        alone(() -> {
            if (!closed && journal != null) {
                journal.dropLeftovers(catalog);
                journal.close();
            }
            closed = true;
            catalog.clear();
        });
    }
}
