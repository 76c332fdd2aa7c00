package dev.junkfood.mongo.embedded.internal.command;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import dev.junkfood.mongo.embedded.internal.collection.Row;
import dev.junkfood.mongo.embedded.internal.collection.Table;
import dev.junkfood.mongo.embedded.internal.query.Filter;
import dev.junkfood.mongo.embedded.internal.query.Ordering;
import dev.junkfood.mongo.embedded.internal.query.Projection;
import dev.junkfood.mongo.embedded.internal.storage.Catalog;
import dev.junkfood.mongo.embedded.internal.storage.Transaction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;
import java.util.function.UnaryOperator;

/** insert, update, delete and findAndModify. */
final class WriteCommands {
    private final Transaction transaction;
    private final Catalog catalog;
    private final ReadCommands reads;

    WriteCommands(Transaction transaction, ReadCommands reads) {
        this.transaction = transaction;
        this.catalog = transaction.catalog;
        this.reads = reads;
    }

    /** What a batch of statements has done. */
    private static final class Tally {
        int matched;
        int modified;
        final List<Bson> upserted = new ArrayList<>();
    }

    /** Runs each statement. One that fails is reported, and stops the rest only if the batch is ordered. */
    private static void each(Request request, String list, BsonWriter reply, ObjIntConsumer<Bson> statement) {
        boolean ordered =
                !request.get("ordered").exists() || request.get("ordered").isTrue();
        List<Bson> statements = request.list(list);
        if (statements.isEmpty()) {
            throw CommandError.Code.InvalidLength.error("A write needs at least one item in '" + list + "'");
        }
        List<Bson> errors = new ArrayList<>();
        for (int i = 0; i < statements.size() && (!ordered || errors.isEmpty()); i++) {
            try {
                statement.accept(statements.get(i).orEmpty(), i);
            } catch (CommandError error) {
                errors.add(error.describe(BsonWriter.document().put("index", i)).finish());
            }
        }
        if (!errors.isEmpty()) {
            reply.put("writeErrors", errors);
        }
    }

    void insert(Request request, BsonWriter reply) {
        Table table = transaction.open(request.namespace());
        Tally tally = new Tally();
        each(request, "documents", reply, (document, index) -> {
            insert(table, document);
            tally.matched++;
        });
        reply.put("n", tally.matched);
    }

    /** Stores a document with its id first, as MongoDB does, making an id if it has none. */
    private Bson insert(Table table, Bson document) {
        Bson id = document.id();
        if (id.holdsOperators() && !id.get("$ref").exists()) {
            throw CommandError.Code.DollarPrefixedFieldName.error("The fields of an '_id' may not start with '$'");
        }
        Bson stored = document;
        if (!id.exists() || id.nameAt != document.at + 5) {
            BsonWriter out = BsonWriter.document();
            if (id.exists()) {
                out.field(id);
            } else {
                SortKeys.ordered(System.currentTimeMillis() / 1000, 4, out.name(Bson.OBJECT_ID, "_id"));
                SortKeys.ordered(catalog.nextId(), 8, out);
            }
            document.fields().stream()
                    .filter(field -> !field.name().equals("_id"))
                    .forEach(out::field);
            stored = out.finish();
        }
        transaction.insert(table, stored);
        return stored;
    }

    void update(Request request, BsonWriter reply) {
        String namespace = request.namespace();
        Tally tally = new Tally();
        each(request, "updates", reply, (statement, index) -> {
            Request.refuse(statement, "collation");
            Table table = catalog.read(namespace);
            Filter filter = new Filter(statement.get("q"));
            Update update = new Update(statement.get("u"), statement, filter, transaction);
            List<Row> rows = reads.scan(
                            table,
                            filter,
                            Ordering.of(statement.get("sort")),
                            0,
                            statement.get("multi").isTrue() ? 0 : 1)
                    .toList();
            for (Row row : rows) {
                tally.modified += change(table, row, update) ? 1 : 0;
                tally.matched++;
            }
            if (rows.isEmpty() && statement.get("upsert").isTrue()) {
                Bson inserted = insert(transaction.open(namespace), update.upsert());
                tally.upserted.add(BsonWriter.document()
                        .put("index", index)
                        .field(inserted.id())
                        .finish());
            }
        });
        reply.put("n", tally.matched + tally.upserted.size()).put("nModified", tally.modified);
        if (!tally.upserted.isEmpty()) {
            reply.put("upserted", tally.upserted);
        }
    }

    private boolean change(Table table, Row row, Update update) {
        byte[] after = update.apply(row.document()).alone();
        if (Arrays.equals(after, row.bytes)) {
            return false;
        }
        transaction.replace(table, row, Bson.document(after, 0));
        return true;
    }

    void delete(Request request, BsonWriter reply) {
        Table table = catalog.read(request.namespace());
        Tally tally = new Tally();
        each(request, "deletes", reply, (statement, index) -> {
            Request.refuse(statement, "collation");
            for (Row row : reads.scan(
                            table,
                            new Filter(statement.get("q")),
                            Ordering.NONE,
                            0,
                            statement.get("limit").number(0))
                    .toList()) {
                transaction.delete(table, row);
                tally.matched++;
            }
        });
        reply.put("n", tally.matched);
    }

    void findAndModify(Request request, BsonWriter reply) {
        Table table = catalog.read(request.namespace());
        Filter filter = new Filter(request.get("query"));
        UnaryOperator<Bson> projection = Projection.of(request.get("fields"));
        Row row = reads.scan(table, filter, Ordering.of(request.get("sort")), 0, 1)
                .next();
        Bson before = row == null ? Bson.MISSING : row.document();
        Bson after = before;
        reply.begin("lastErrorObject", Bson.DOCUMENT);
        if (!request.get("remove").isTrue()) {
            Update update = new Update(request.get("update"), request.body(), filter, transaction);
            if (row != null) {
                change(table, row, update);
                after = row.document();
            } else if (request.get("upsert").isTrue()) {
                after = insert(transaction.open(table.namespace), update.upsert());
                reply.put("upserted", after.id());
            }
            reply.put("updatedExisting", row != null);
        } else if (row != null) {
            transaction.delete(table, row);
        }
        Bson value = request.get("new").isTrue() ? after : before;
        reply.put("n", after.exists() ? 1 : 0).end().put("value", value.exists() ? projection.apply(value) : value);
    }
}
