package dev.junkfood.ceb.mongo;

import com.mongodb.DuplicateKeyException;
import com.mongodb.MongoCommandException;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.IndexModel;
import com.mongodb.client.model.IndexOptions;
import dev.junkfood.ceb.store.PendingRow;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import org.bson.Document;

/** The indexes that serve the store's queries, and the one that is a subject's lock. */
final class Indexes {
    private static final Set<Integer> CONFLICTS = Set.of(85, 86);
    private static final int DUPLICATE_KEY = 11000;
    private static final String LOCK = "lock";

    /** Fields that many documents lack. An index that starts with one leaves those documents out. */
    private static final Set<String> OPTIONAL = Set.of("subject", "origin", "command_id", "people", "command.people");

    static final Map<String, List<List<String>>> DECLARED = new TreeMap<>(Map.of(
            "pending",
            keys(LOCK, "state wake_at", "state stamp stamped_at serial", "subject state due_at serial"),
            "commands",
            keys(
                    "sequence",
                    "_type sequence",
                    "origin sequence",
                    "status sequence",
                    "subject sequence",
                    "correlation_id sequence",
                    "created_at"),
            "events",
            keys(
                    "position",
                    "_type position",
                    "origin position",
                    "subject position",
                    "subject version",
                    "command_id position",
                    "correlation_id position",
                    "created_at")));

    /** Only a store that holds personal values has these. */
    static final Map<String, List<List<String>>> FOR_PEOPLE = new TreeMap<>(Map.of(
            "pending",
            keys("command.people _id"),
            "commands",
            keys("people sequence"),
            "events",
            keys("people position")));

    private Indexes() {}

    /** Looks before it creates, so that a user who may not create indexes can open a prepared store. */
    static void ensure(Database database) {
        ensure(database, DECLARED, "Call MongoStore.open once as a user who may.");
    }

    static void ensureForPeople(Database database) {
        ensure(
                database,
                FOR_PEOPLE,
                "Personal values need an index on \"people\". Build the bus once as a user who may create it.");
    }

    private static void ensure(Database database, Map<String, List<List<String>>> indexes, String remedy) {
        indexes.forEach((name, declared) -> database.call(() -> {
            MongoCollection<Doc> collection = database.collection(name);
            List<Document> existing = collection.listIndexes().into(new ArrayList<>());
            List<IndexModel> missing = declared.stream()
                    .filter(keys -> existing.stream().noneMatch(index -> serves(index, keys)))
                    .map(Indexes::model)
                    .toList();
            return missing.isEmpty() ? List.of() : create(collection, missing, remedy);
        }));
    }

    private static List<String> create(MongoCollection<Doc> collection, List<IndexModel> missing, String remedy) {
        try {
            return collection.withTimeout(1, TimeUnit.HOURS).createIndexes(missing);
        } catch (MongoCommandException | DuplicateKeyException e) {
            if (e.getCode() == Database.UNAUTHORIZED) {
                throw new IllegalStateException(
                        "The collection " + collection.getNamespace() + " lacks indexes, and this user"
                                + " may not create them. " + remedy,
                        e);
            } else if (e.getCode() == DUPLICATE_KEY) {
                throw new IllegalStateException(
                        "Two documents in " + collection.getNamespace() + " have the same \"lock\", so the store cannot"
                                + " create its unique index. Delete one, or give the store a collection prefix.",
                        e);
            } else if (e instanceof MongoCommandException refusal && CONFLICTS.contains(e.getCode())) {
                throw new IllegalStateException(
                        "An index on " + collection.getNamespace() + " conflicts with one that the store"
                                + " needs. Drop it, or give the store a collection prefix. MongoDB says: "
                                + refusal.getErrorMessage(),
                        e);
            }
            throw e;
        }
    }

    /** A unique index anywhere but on the lock would make the store take a lost record for a harmless duplicate. */
    private static boolean serves(Document index, List<String> keys) {
        boolean lock = keys.contains(LOCK);
        return List.copyOf(index.get("key", new Document()).keySet()).equals(keys)
                && index.getBoolean("unique", false) == lock
                && (!lock || index.getBoolean("sparse", false));
    }

    private static IndexModel model(List<String> keys) {
        IndexOptions options =
                keys.contains(LOCK) ? new IndexOptions().unique(true).sparse(true) : new IndexOptions();
        if (OPTIONAL.contains(keys.get(0))) {
            options.partialFilterExpression(Filters.exists(keys.get(0)));
        } else if (keys.contains("stamp")) {
            options.partialFilterExpression(Filters.eq("state", PendingRow.State.FINISHED.toString()));
        }
        return new IndexModel(com.mongodb.client.model.Indexes.ascending(keys), options);
    }

    private static List<List<String>> keys(String... indexes) {
        return Arrays.stream(indexes)
                .map(fields -> List.of(fields.split(" ", -1)))
                .toList();
    }
}
