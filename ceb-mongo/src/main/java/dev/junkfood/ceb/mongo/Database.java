package dev.junkfood.ceb.mongo;

import com.mongodb.ErrorCategory;
import com.mongodb.MongoBulkWriteException;
import com.mongodb.MongoClientSettings;
import com.mongodb.MongoException;
import com.mongodb.MongoSecurityException;
import com.mongodb.MongoTimeoutException;
import com.mongodb.ReadConcern;
import com.mongodb.ReadPreference;
import com.mongodb.WriteConcern;
import com.mongodb.bulk.BulkWriteError;
import com.mongodb.client.FindIterable;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.InsertManyOptions;
import dev.junkfood.ceb.store.DamagedRecordException;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.bson.RawBsonDocument;
import org.bson.codecs.configuration.CodecRegistries;
import org.jspecify.annotations.Nullable;

/** The application's database with the store's own settings, and the driver's failures in the store's terms. */
final class Database {
    /** BadValue, Overflow, DollarPrefixedFieldName, DocumentValidationFailure, and two ways of being too large. */
    private static final Set<Integer> REJECTED = Set.of(2, 15, 52, 121, 10334, 17419);

    static final int UNAUTHORIZED = 13;

    private final MongoDatabase database;
    private final String prefix;
    private final Duration timeout;

    Database(MongoDatabase database, String prefix, Duration timeout) {
        this.prefix = prefix;
        this.timeout = timeout;
        // A "majority" read can be stale just after a failover. A "local" read on the primary includes this
        // client's acknowledged writes, and the bus flushes before it builds on anything that such a read shows too
        // early.
        this.database = withTimeout(database, timeout)
                .withReadPreference(ReadPreference.primary())
                .withReadConcern(ReadConcern.LOCAL)
                .withWriteConcern(WriteConcern.MAJORITY.withJournal(true))
                .withCodecRegistry(CodecRegistries.fromRegistries(
                        CodecRegistries.fromCodecs(new DocCodec()), MongoClientSettings.getDefaultCodecRegistry()));
    }

    MongoDatabase raw() {
        return database;
    }

    MongoCollection<Doc> collection(String name) {
        return database.getCollection(prefix + name, Doc.class);
    }

    Duration timeout() {
        return timeout;
    }

    /** Makes a call whose request is small whatever the application sends. */
    <T> T call(Supplier<T> operation) {
        return call(0, operation);
    }

    /** Makes a call whose request has about this many bytes. */
    <T> T call(long bytes, Supplier<T> operation) {
        try {
            return LargeRequests.within(timeout, bytes, operation);
        } catch (MongoException e) {
            throw new StoreUnavailableException("MongoDB (" + this + ") " + cause(e), e);
        }
    }

    List<Map<String, Object>> read(FindIterable<Doc> query) {
        return read(0, query);
    }

    List<Map<String, Object>> read(long requestBytes, FindIterable<Doc> query) {
        return call(requestBytes, () -> query.map(Doc::fields).into(new ArrayList<>()));
    }

    /** Returns for each document whether it was inserted; false if a unique index already holds its key. */
    List<Boolean> insert(MongoCollection<Doc> collection, List<Map<String, Object>> documents) {
        List<Boolean> inserted = new ArrayList<>(Collections.nCopies(documents.size(), true));
        MongoCollection<RawBsonDocument> target = collection.withDocumentClass(RawBsonDocument.class);
        List<RawBsonDocument> encoded =
                documents.stream().map(new DocWriter()::raw).toList();
        for (Piece<RawBsonDocument> piece : Piece.split(encoded, Database::bytes)) {
            List<BulkWriteError> duplicates = call(piece.bytes(), () -> {
                try {
                    target.insertMany(piece.items(), new InsertManyOptions().ordered(false));
                    return List.of();
                } catch (MongoBulkWriteException e) {
                    requireOnlyDuplicates(
                            e, index -> documents.get(piece.offset() + index).get("_id"));
                    return e.getWriteErrors();
                }
            });
            duplicates.forEach(error -> inserted.set(piece.offset() + error.getIndex(), false));
        }
        return inserted;
    }

    static long bytes(RawBsonDocument document) {
        return document.getByteBuffer().remaining();
    }

    /** Returns the most that these texts can take as an array in a request. */
    static long bytes(Collection<String> texts) {
        long bytes = 0;
        for (String text : texts) {
            bytes += 3L * text.length() + 16;
        }
        return bytes;
    }

    /** A write-concern error leaves every write of the batch in doubt, so it is never a harmless duplicate. */
    static void requireOnlyDuplicates(MongoBulkWriteException failure, IntFunction<@Nullable Object> idAt) {
        if (failure.getWriteConcernError() != null) {
            throw failure;
        }
        for (BulkWriteError error : failure.getWriteErrors()) {
            if (REJECTED.contains(error.getCode())) {
                throw new DamagedRecordException(
                        String.valueOf(idAt.apply(error.getIndex())),
                        "MongoDB rejects it with code " + error.getCode(),
                        failure);
            } else if (error.getCategory() != ErrorCategory.DUPLICATE_KEY) {
                throw failure;
            }
        }
    }

    private static MongoDatabase withTimeout(MongoDatabase database, Duration timeout) {
        try {
            return database.withTimeout(timeout.toMillis(), TimeUnit.MILLISECONDS);
        } catch (NoSuchMethodError e) {
            throw new IllegalStateException(
                    "The MongoDB driver is older than 5.2, and cannot limit the time of a call. Use mongodb-driver-sync"
                            + " 5.2 or later.",
                    e);
        }
    }

    private String cause(MongoException failure) {
        if (failure instanceof MongoSecurityException || failure.getCode() == UNAUTHORIZED) {
            return "refused the user. Check the credentials, and that the user has the readWrite role.";
        } else if (failure instanceof MongoTimeoutException) {
            return "did not answer within " + timeout.toMillis() + " ms. Check that it is running and can be reached.";
        }
        String said = String.valueOf(failure.getMessage()).lines().findFirst().orElse("");
        return "failed with " + failure.getClass().getSimpleName() + ": "
                + said.substring(0, Math.min(said.length(), 300));
    }

    @Override
    public String toString() {
        return "the database \"" + database.getName() + "\"";
    }
}
