package dev.junkfood.ceb.mongo;

import static java.util.Objects.requireNonNull;

import com.mongodb.MongoCommandException;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.store.ErasableRecords;
import dev.junkfood.ceb.store.Ledger;
import dev.junkfood.ceb.store.PendingRows;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.store.SubscriptionRows;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import org.bson.BsonDocument;
import org.bson.BsonInt32;
import org.bson.BsonString;

/**
 * The store on MongoDB: a standalone server or a replica set, with no transactions and no change streams. It reads from
 * the primary and writes with a journaled majority, whatever the client's defaults. Thread-safe. The application owns
 * the client, and closes it after the bus.
 */
public final class MongoStore implements Store {

    private final Database database;
    private final StoreDocument document;
    private final PendingRows pending;
    private final MongoLedger ledger;
    private final SubscriptionRows subscriptions;
    private volatile String helloCommand = "isMaster";

    private MongoStore(Database database) {
        this.database = database;
        document = new StoreDocument(database);
        pending = new MongoPendingRows(database);
        ledger = new MongoLedger(database, document);
        subscriptions = new MongoSubscriptions(database, "subscriptions");
        document.refuseNewerFormat();
    }

    /** Opens the store in a database with the default settings, as {@link Builder#open()} does. */
    public static MongoStore open(MongoDatabase database) {
        return builder(database).open();
    }

    /** Starts setting up a store in a database. */
    public static Builder builder(MongoDatabase database) {
        return new Builder(requireNonNull(database, "database"));
    }

    @Override
    public Instant now() {
        return Instant.ofEpochMilli(hello().getDateTime("localTime").getValue());
    }

    @Override
    public void flush() {
        document.flush();
    }

    @Override
    public boolean holdsSeveralSubjects() {
        return true;
    }

    @Override
    public PendingRows pending() {
        return pending;
    }

    @Override
    public Ledger ledger() {
        return ledger;
    }

    @Override
    public SubscriptionRows subscriptions() {
        return subscriptions;
    }

    @Override
    public Optional<SubscriptionRows> metadata() {
        return Optional.of(new MongoSubscriptions(database, "meta"));
    }

    @Override
    public Optional<ErasableRecords> erasable() {
        return Optional.of(new MongoErasableRecords(database));
    }

    private BsonDocument hello() {
        return database.call(() -> {
            try {
                return runHelloCommand();
            } catch (MongoCommandException e) {
                // Old servers lack "hello", and the strict Stable API forbids "isMaster".
                helloCommand = helloCommand.equals("hello") ? "isMaster" : "hello";
                return runHelloCommand();
            }
        });
    }

    private BsonDocument runHelloCommand() {
        return database.raw().runCommand(new BsonDocument(helloCommand, new BsonInt32(1)), BsonDocument.class);
    }

    /** Each router has a clock of its own, and a flush would reach only the shard that holds {@code meta}. */
    private void refuseRouter() {
        if (new BsonString("isdbgrid").equals(hello().get("msg"))) {
            throw new IllegalStateException("The server of " + database + " is a mongos router. The store needs one"
                    + " clock and one journal for all its collections, which a sharded cluster does not promise. Connect"
                    + " to a replica set or a standalone server.");
        }
    }

    /** Sets up a {@link MongoStore}. Not thread-safe. */
    public static final class Builder {
        private final MongoDatabase database;
        private String prefix = "";
        private Duration timeout = Duration.ofSeconds(3);

        private Builder(MongoDatabase database) {
            this.database = database;
        }

        /**
         * Puts this before each collection's name, so that several stores can share a database. None by default.
         *
         * @throws IllegalArgumentException unless it is up to 64 letters, digits, dots, dashes or underscores
         */
        public Builder collectionPrefix(String text) {
            if (!text.matches("(?!system\\.)(\\w[\\w.-]{0,63})?")) {
                throw new IllegalArgumentException(
                        "The collection prefix \"" + text
                                + "\" is not up to 64 letters, digits, dots, dashes or underscores. Use one such as \"billing_\".");
            }
            prefix = text;
            return this;
        }

        /**
         * Sets how long one call to MongoDB may take, finding the server included: 3 s by default.
         *
         * @throws IllegalArgumentException if it is under a millisecond
         */
        public Builder timeout(Duration longest) {
            if (longest.toMillis() < 1) {
                throw new IllegalArgumentException("The timeout is " + longest + ", but must be at least 1 ms.");
            }
            timeout = longest;
            return this;
        }

        /**
         * Opens the store, and creates the indexes that are missing. If the application's user may not create indexes,
         * call this once as a user who may.
         *
         * @throws StoreUnavailableException if MongoDB does not answer
         * @throws IllegalStateException if the store has a newer format, an index conflicts or is forbidden, the server is a
         *     {@code mongos}, or the driver is older than 5.2
         */
        public MongoStore open() {
            MongoStore store = openForReading();
            store.refuseRouter();
            Indexes.ensure(store.database);
            store.document.create();
            store.ledger.catchUp();
            return store;
        }

        /**
         * Opens the store without writing to it, for {@code AuditLog.readOnly}. Do not give it to a bus, which relies on
         * the indexes.
         *
         * @throws StoreUnavailableException if MongoDB does not answer
         * @throws IllegalStateException if the store has a newer format, or the driver is older than 5.2
         */
        public MongoStore openForReading() {
            return new MongoStore(new Database(database, prefix, timeout));
        }
    }
}
