package dev.junkfood.ceb.cli;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.MongoTimeoutException;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.Filters;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.mongo.MongoStore;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A log in MongoDB. Opening it writes nothing. */
record StoredLog(MongoClient client, MongoStore store, AuditLog audit) implements AutoCloseable {
    /** The driver would take a part of such a password for a host or a database, and quote it in its errors. */
    private static final Pattern STRAY_AT_SIGN = Pattern.compile("(?s)[^:]*://[^/?]*[/?].*@.*");

    static StoredLog open(String uri, @Nullable String databaseName, String prefix, Duration timeout) {
        ConnectionString address = parse(uri);
        String name = databaseName != null ? databaseName : address.getDatabase();
        if (name == null) {
            throw new IllegalArgumentException("The URI names no database. Add one to it, or give --database.");
        }
        MongoClient client = MongoClients.create(MongoClientSettings.builder()
                .applyToClusterSettings(cluster -> cluster.serverSelectionTimeout(5, TimeUnit.SECONDS))
                .applyConnectionString(address)
                .build());
        try {
            MongoDatabase database = client.getDatabase(name);
            MongoStore store = MongoStore.builder(database)
                    .collectionPrefix(prefix)
                    .timeout(timeout)
                    .openForReading();
            requireStore(database, prefix, store);
            return new StoredLog(client, store, AuditLog.readOnly(store));
        } catch (RuntimeException e) {
            client.close();
            if (e.getCause() instanceof MongoTimeoutException) {
                throw new IllegalStateException(
                        "MongoDB at " + String.join(",", address.getHosts())
                                + " did not answer. Check that it is running and can be reached.",
                        e);
            }
            throw e;
        }
    }

    @Override
    public void close() {
        client.close();
    }

    @SuppressWarnings("UnusedException") // The driver's message may quote the password.
    private static ConnectionString parse(String uri) {
        String malformed =
                "The URI is not a MongoDB connection string. Write it as mongodb://USER:PASSWORD@HOST:PORT/DATABASE, and percent-encode any of @ : / ? % in a password or an option.";
        if (STRAY_AT_SIGN.matcher(uri).matches()) {
            throw new IllegalArgumentException(malformed);
        }
        try {
            return new ConnectionString(uri);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(malformed);
        }
    }

    /** MongoDB reads a database that does not exist as an empty one, and an empty log would verify. */
    private static void requireStore(MongoDatabase database, String prefix, MongoStore store) {
        if (store.ledger().lastPageAbove(0).isEmpty()
                && database.getCollection(prefix + "meta")
                                .find(Filters.eq("store"))
                                .first()
                        == null) {
            throw new IllegalArgumentException("The database \"" + database.getName() + "\" holds no audit log"
                    + (prefix.isEmpty() ? "" : " under the prefix \"" + prefix + "\"")
                    + ". Check --database and --prefix; if they are right, the log was deleted.");
        }
    }
}
