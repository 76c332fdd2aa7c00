package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Sorts.ascending;

import com.mongodb.MongoException;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.BulkWriteOptions;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.ReplaceOneModel;
import com.mongodb.client.model.Updates;
import dev.junkfood.ceb.store.ErasableRecords;
import dev.junkfood.ceb.store.PendingRow;
import dev.junkfood.ceb.store.RecordKind;
import java.util.List;
import java.util.Map;
import org.bson.RawBsonDocument;
import org.bson.conversions.Bson;
import org.jspecify.annotations.Nullable;

final class MongoErasableRecords implements ErasableRecords {
    private final Database database;
    private final BoundedReads reads;

    MongoErasableRecords(Database database) {
        this.database = database;
        this.reads = new BoundedReads(database);
    }

    @Override
    public void indexPeople() {
        Indexes.ensureForPeople(database);
    }

    /** No record has an empty id, and the server checks the privilege before it looks. */
    @Override
    public void checkMayReplace() {
        for (RecordKind kind : List.of(RecordKind.COMMAND, RecordKind.EVENT)) {
            MongoCollection<Doc> records = collection(kind);
            database.call(() -> {
                try {
                    return records.updateOne(Filters.eq(""), Updates.unset("erased_by"));
                } catch (MongoException e) {
                    if (e.getCode() == Database.UNAUTHORIZED) {
                        throw new IllegalStateException(
                                "This user may not change " + records.getNamespace()
                                        + ", so it cannot erase. Grant it \"update\" on that collection, or erase as a user who has that.",
                                e);
                    }
                    throw e;
                }
            });
        }
    }

    @Override
    public void replace(RecordKind kind, List<Replacement> replacements) {
        DocWriter out = new DocWriter();
        List<ReplaceOneModel<RawBsonDocument>> models = replacements.stream()
                .map(replacement ->
                        new ReplaceOneModel<>(unchanged(replacement.expected(), out), out.raw(replacement.next())))
                .toList();
        MongoCollection<RawBsonDocument> records = collection(kind).withDocumentClass(RawBsonDocument.class);
        for (Piece<ReplaceOneModel<RawBsonDocument>> piece :
                Piece.split(models, model -> Database.bytes(model.getReplacement()))) {
            database.call(piece.bytes(), () -> records.bulkWrite(piece.items(), new BulkWriteOptions().ordered(false)));
        }
    }

    @Override
    public List<PendingRow> pendingAfter(String id, @Nullable String person, int limit) {
        Bson after = Filters.gt("_id", id);
        Bson filter = person == null ? after : Filters.and(Filters.eq("command.people", person), after);
        return reads
                .read(
                        0,
                        database.collection("pending")
                                .find(filter)
                                .sort(ascending("_id"))
                                .limit(limit),
                        limit,
                        BoundedReads.DEFAULT_BYTES)
                .stream()
                .map(PendingRow::new)
                .toList();
    }

    private static RawBsonDocument unchanged(Map<String, Object> expected, DocWriter out) {
        Object erasedBy = expected.get("erased_by");
        return out.raw(() -> {
            out.field("_id", expected.get("_id"));
            out.field("erased_by", erasedBy == null ? null : Map.of("$eq", erasedBy));
        });
    }

    private MongoCollection<Doc> collection(RecordKind kind) {
        return database.collection(
                switch (kind) {
                    case COMMAND -> "commands";
                    case EVENT -> "events";
                    case PAGE ->
                        throw new IllegalArgumentException(
                                "The kind is PAGE, but only commands and events can be erased.");
                });
    }
}
