package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.exists;
import static com.mongodb.client.model.Filters.gt;
import static com.mongodb.client.model.Filters.in;
import static com.mongodb.client.model.Filters.lt;
import static com.mongodb.client.model.Filters.lte;
import static com.mongodb.client.model.Filters.nin;
import static com.mongodb.client.model.Filters.or;
import static com.mongodb.client.model.Projections.exclude;
import static com.mongodb.client.model.Projections.include;
import static com.mongodb.client.model.Sorts.ascending;

import com.mongodb.MongoBulkWriteException;
import com.mongodb.client.FindIterable;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.BulkWriteOptions;
import com.mongodb.client.model.UpdateOneModel;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.PendingRow.State;
import dev.junkfood.ceb.store.PendingRows;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.bson.BsonDocument;
import org.bson.BsonString;
import org.bson.BsonValue;
import org.bson.RawBsonDocument;
import org.bson.conversions.Bson;

final class MongoPendingRows implements PendingRows {
    private static final Map<String, Object> STAMPS = Map.of("stamp", Map.of("$type", "timestamp"), "stamped_at", true);

    private static final List<String> SAME_ROW = List.of("_id", "token", "state");
    private static final List<String> SAME_LEASE = List.of("_id", "token", "state", "wake_at");

    private final Database database;
    private final MongoCollection<Doc> rows;
    private final ReadsById byId;
    private final BoundedReads reads;

    MongoPendingRows(Database database) {
        this.database = database;
        this.rows = database.collection("pending");
        this.reads = new BoundedReads(database);
        this.byId = new ReadsById(database, rows);
    }

    @Override
    public List<Boolean> insert(List<PendingRow> batch) {
        return database.insert(rows, batch.stream().map(PendingRow::fields).toList());
    }

    @Override
    public int update(List<Change> changes) {
        DocWriter out = new DocWriter();
        List<Update> updates = changes.stream()
                .map(change -> new Update(change.next().id(), filter(change, out), difference(change, out)))
                .toList();
        int matched = 0;
        for (Piece<Update> piece : Piece.split(updates, Update::bytes)) {
            matched += database.call(piece.bytes(), () -> send(piece.items()));
        }
        return matched;
    }

    /** No two rows ever have the same token, so the two lists cannot match a row that was not asked for. */
    @Override
    public void delete(List<PendingRow> batch) {
        for (Piece<PendingRow> piece : Piece.split(batch, row -> Database.bytes(List.of(row.id(), row.token())))) {
            List<String> ids = piece.items().stream().map(PendingRow::id).toList();
            List<String> tokens = piece.items().stream().map(PendingRow::token).toList();
            RawBsonDocument filter =
                    new DocWriter().raw(Map.of("_id", Map.of("$in", ids), "token", Map.of("$in", tokens)));
            database.call(Database.bytes(filter), () -> rows.deleteMany(filter));
        }
    }

    @Override
    public List<PendingRow> find(Collection<String> ids) {
        return asRows(byId.find(ids, Long.MAX_VALUE));
    }

    @Override
    public List<PendingRow> finished(int limit) {
        return read(rows.find(inState(State.FINISHED))
                .sort(ascending("stamp", "stamped_at", "serial"))
                .projection(include("token", "stamp", "stamped_at", "serial", "bytes"))
                .limit(limit)
                .batchSize(limit + 1));
    }

    @Override
    public List<PendingRow> finishedOn(String subject, long aboveVersion) {
        return read(rows.find(and(eq("subject", subject), inState(State.FINISHED), gt("version", aboveVersion))));
    }

    /** The index has "finished" before "set_aside", so a row that moves from one to the other is not missed. */
    @Override
    public List<PendingRow> finishedOrSetAsideOn(Set<String> subjects, long aboveVersion) {
        Bson states = in("state", State.FINISHED.toString(), State.SET_ASIDE.toString());
        Bson filter = and(
                in("subject", storedForms(subjects)),
                states,
                or(gt("version", aboveVersion), inState(State.SET_ASIDE)));
        return asRows(database.read(
                3 * Database.bytes(subjects),
                rows.find(filter).hint(ascending("subject", "state", "due_at", "serial"))));
    }

    @Override
    public List<PendingRow> sentBy(String commandId) {
        Bson states = in("state", State.QUEUED.toString(), State.RUNNING.toString(), State.DEAD.toString());
        return read(rows.find(and(states, eq("command.causation_id", commandId)))
                .projection(exclude("command.data", "sealed")));
    }

    @Override
    public List<PendingRow> expired(Instant now, int limit) {
        return byWakingTime(0, and(inState(State.RUNNING), lte("wake_at", now)), 0, limit, BoundedReads.DEFAULT_BYTES);
    }

    @Override
    public List<PendingRow> due(Instant now, Set<String> types, Set<String> skippedSubjects, int limit) {
        long requestBytes = Database.bytes(types) + 3 * Database.bytes(skippedSubjects);
        return byWakingTime(requestBytes, isDue(now, types, skippedSubjects), 0, limit, Long.MAX_VALUE);
    }

    @Override
    public List<PendingRow> due(Instant now, Performable performable, Set<String> skippedSubjects, int limit) {
        Set<String> types = performable.schemaVersions().keySet();
        List<Bson> readable = new ArrayList<>(List.of(exists("command.schema_version", false)));
        performable.schemaVersions().forEach((type, version) -> {
            if (version > 1) {
                readable.add(and(eq("command._type", type), lte("command.schema_version", (long) version)));
            }
        });
        List<Bson> openable = new ArrayList<>(List.of(exists("sealed", false)));
        // A semicolon is the character after the colon that ends a fingerprint.
        performable
                .keyFingerprints()
                .forEach(key -> openable.add(and(gt("sealed", key + ":"), lt("sealed", key + ";"))));
        Bson filter = and(isDue(now, types, skippedSubjects), or(readable), or(openable));
        return byWakingTime(
                3 * (Database.bytes(types) + Database.bytes(skippedSubjects)),
                filter,
                0,
                limit,
                BoundedReads.DEFAULT_BYTES);
    }

    @Override
    public Optional<PendingRow> firstQueuedOn(String subject) {
        return read(rows.find(and(isOn(subject), inState(State.QUEUED)))
                        .sort(ascending("due_at", "serial"))
                        .limit(1))
                .stream()
                .findFirst();
    }

    @Override
    public List<PendingRow> list(State state, int skip, int limit) {
        return list(state, skip, limit, Long.MAX_VALUE);
    }

    @Override
    public List<PendingRow> list(State state, int skip, int limit, long mostBytes) {
        return byWakingTime(0, inState(state), skip, limit, mostBytes);
    }

    @Override
    public long count(State state) {
        return database.call(() -> rows.countDocuments(inState(state)));
    }

    private List<PendingRow> byWakingTime(long requestBytes, Bson filter, int skip, int limit, long mostBytes) {
        return asRows(reads.read(
                requestBytes,
                rows.find(filter).sort(ascending("wake_at")).skip(skip).limit(limit),
                limit,
                mostBytes));
    }

    private static Bson isDue(Instant now, Set<String> types, Set<String> skippedSubjects) {
        return and(
                inState(State.QUEUED),
                lte("wake_at", now),
                in("command._type", types),
                nin("subject", storedForms(skippedSubjects)));
    }

    private int send(List<Update> updates) {
        List<UpdateOneModel<Doc>> models = updates.stream()
                .map(update -> new UpdateOneModel<Doc>(update.filter(), update.difference()))
                .toList();
        try {
            return rows.bulkWrite(models, new BulkWriteOptions().ordered(false)).getMatchedCount();
        } catch (MongoBulkWriteException e) {
            Database.requireOnlyDuplicates(e, index -> updates.get(index).id());
            return e.getWriteResult().getMatchedCount();
        }
    }

    private List<PendingRow> read(FindIterable<Doc> query) {
        return asRows(database.read(query));
    }

    /** A document whose {@code _id} is not text cannot be a row of the bus's, and is left alone. */
    private static List<PendingRow> asRows(List<Map<String, Object>> documents) {
        return documents.stream()
                .filter(row -> row.get("_id") instanceof String)
                .map(PendingRow::new)
                .toList();
    }

    private static Bson isOn(String subject) {
        return in("subject", storedForms(List.of(subject)));
    }

    /** A subject is stored as text when it is alone, and in a document when it is one of several. */
    private static List<BsonValue> storedForms(Collection<String> subjects) {
        return subjects.stream()
                .map(BsonString::new)
                .flatMap(name -> Stream.of(name, new BsonDocument("name", name)))
                .toList();
    }

    private static Bson inState(State state) {
        return eq("state", state.toString());
    }

    private static RawBsonDocument filter(Change change, DocWriter out) {
        Map<String, Object> expected = change.expected().fields();
        return out.raw(() -> {
            for (String field : change.sameLease() ? SAME_LEASE : SAME_ROW) {
                Object value = expected.get(field);
                // A damaged row may hold a document here, which must not be read as an operator.
                out.field(
                        field,
                        value instanceof String || value instanceof Instant || value == null
                                ? value
                                : Map.of("$eq", value));
            }
        });
    }

    /** Sends only what changes, so that a command's data crosses the wire once. */
    private static RawBsonDocument difference(Change change, DocWriter out) {
        State state = change.next().state();
        List<String> unset = new ArrayList<>(3);
        return out.raw(() -> {
            out.subdocument("$set", () -> {
                // Always, since a $set may not be empty.
                out.field("state", state.toString());
                compare("", change.expected().fields(), change.next().fields(), out, unset);
            });
            if (state == State.FINISHED) {
                unset.removeAll(STAMPS.keySet());
            }
            if (!unset.isEmpty()) {
                out.subdocument("$unset", () -> unset.forEach(path -> out.field(path, "")));
            }
            if (state == State.FINISHED) {
                out.field("$currentDate", STAMPS);
            }
        });
    }

    /** Writes the fields that are new or changed, and lists those that are gone. */
    private static void compare(String path, Map<?, ?> before, Map<?, ?> after, DocWriter set, List<String> unset) {
        after.forEach((name, value) -> {
            Object old = before.get(name);
            if (path.isEmpty()
                    && name.equals("command")
                    && old instanceof Map<?, ?> was
                    && value instanceof Map<?, ?> is) {
                compare("command.", was, is, set, unset);
            } else if (!Objects.equals(old, value) && !(path.isEmpty() && name.equals("state"))) {
                set.field(path.isEmpty() ? (String) name : path + name, value);
            }
        });
        before.forEach((name, value) -> {
            if (!after.containsKey(name)) {
                unset.add(path + name);
            }
        });
    }

    private record Update(String id, RawBsonDocument filter, RawBsonDocument difference) {
        long bytes() {
            return Database.bytes(filter) + Database.bytes(difference);
        }
    }
}
