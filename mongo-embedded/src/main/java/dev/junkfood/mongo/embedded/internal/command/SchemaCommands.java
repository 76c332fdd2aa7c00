package dev.junkfood.mongo.embedded.internal.command;

import dev.junkfood.mongo.embedded.internal.bson.Bson;
import dev.junkfood.mongo.embedded.internal.bson.BsonWriter;
import dev.junkfood.mongo.embedded.internal.bson.CommandError.Code;
import dev.junkfood.mongo.embedded.internal.bson.SortKeys;
import dev.junkfood.mongo.embedded.internal.collection.Index;
import dev.junkfood.mongo.embedded.internal.collection.Table;
import dev.junkfood.mongo.embedded.internal.query.Filter;
import dev.junkfood.mongo.embedded.internal.storage.Catalog;
import dev.junkfood.mongo.embedded.internal.storage.Transaction;
import java.util.Arrays;
import java.util.List;

/** The commands that make, list and drop databases, collections and indexes. */
final class SchemaCommands {
    private final Transaction transaction;
    private final Catalog catalog;
    private final Cursors cursors;

    SchemaCommands(Transaction transaction, Cursors cursors) {
        this.transaction = transaction;
        this.catalog = transaction.catalog;
        this.cursors = cursors;
    }

    void create(Request request) {
        Request.refuse(request.body(), "capped", "validator", "viewOn", "timeseries");
        if (catalog.tables.containsKey(request.namespace())) {
            throw Code.NamespaceExists.error("Collection " + request.namespace() + " already exists.");
        }
        transaction.open(request.namespace());
    }

    void drop(Request request) {
        drop(existing(request));
    }

    private void drop(Table table) {
        transaction.drop(table);
        cursors.killAll(table.namespace);
    }

    void dropDatabase(Request request) {
        tablesOf(request.database()).forEach(this::drop);
    }

    private List<Table> tablesOf(String database) {
        return List.copyOf(catalog.tables.subMap(database + ".", database + "/").values());
    }

    void createIndexes(Request request, BsonWriter reply) {
        Table table = transaction.open(request.namespace());
        reply.put("numIndexesBefore", table.indexes.size());
        for (Bson description : request.list("indexes")) {
            Index index = new Index(description);
            if (!index.hasKeysOf(table.byId) && table.indexes.stream().noneMatch(existing -> isSame(index, existing))) {
                transaction.addIndex(table, index);
            }
        }
        reply.put("numIndexesAfter", table.indexes.size());
    }

    private static boolean isSame(Index wanted, Index existing) {
        boolean sameName = wanted.name.equals(existing.name);
        boolean sameIndex = wanted.hasKeysOf(existing) && wanted.hasOptionsOf(existing);
        if (sameName && !sameIndex) {
            throw Code.IndexKeySpecsConflict.error(
                    "An existing index has the same name as the requested index, but other keys or options: "
                            + wanted.name);
        }
        if (sameIndex && !sameName) {
            throw Code.IndexOptionsConflict.error("Index already exists with a different name: " + existing.name);
        }
        return sameName;
    }

    void dropIndexes(Request request) {
        Table table = existing(request);
        Bson which = request.get("index");
        boolean all = which.type == Bson.STRING && which.text().equals("*");
        List<Index> chosen = table.indexes.stream()
                .filter(index -> all
                        ? !index.equals(table.byId)
                        : Arrays.equals(
                                SortKeys.of(which),
                                SortKeys.of(index.spec.get(which.type == Bson.STRING ? "name" : "key"))))
                .toList();
        if (chosen.contains(table.byId)) {
            throw Code.InvalidOptions.error("cannot drop _id index");
        }
        if (chosen.isEmpty() && !all) {
            throw Code.IndexNotFound.error("index not found in " + table.namespace);
        }
        chosen.forEach(index -> transaction.dropIndex(table, index));
        cursors.killAll(table.namespace);
    }

    void listIndexes(Request request, BsonWriter reply) {
        Table table = existing(request);
        cursors.first(
                table.namespace,
                table.indexes.stream().map(SchemaCommands::described).toList(),
                request.get("cursor"),
                reply);
    }

    private static Bson described(Index index) {
        BsonWriter description = BsonWriter.document().put("v", 2);
        index.spec.fields().stream().filter(field -> !field.name().equals("v")).forEach(description::field);
        return description.finish();
    }

    private Table existing(Request request) {
        Table table = catalog.tables.get(request.namespace());
        if (table == null) {
            throw Code.NamespaceNotFound.error("ns does not exist: " + request.namespace());
        }
        return table;
    }

    void listCollections(Request request, BsonWriter reply) {
        List<Bson> collections = tablesOf(request.database()).stream()
                .map(table -> BsonWriter.document()
                        .put(
                                "name",
                                table.namespace.substring(request.database().length() + 1))
                        .put("type", "collection")
                        .put("options", Bson.EMPTY)
                        .put("idIndex", table.byId.spec)
                        .finish())
                .filter(new Filter(request.get("filter"))::matches)
                .toList();
        cursors.first(request.database() + ".$cmd.listCollections", collections, request.get("cursor"), reply);
    }

    void listDatabases(Request request, BsonWriter reply) {
        reply.put(
                "databases",
                catalog.tables.keySet().stream()
                        .map(namespace -> namespace.substring(0, namespace.indexOf('.')))
                        .distinct()
                        .map(name -> BsonWriter.document()
                                .put("name", name)
                                .put("sizeOnDisk", Bson.LONG, size(tablesOf(name)))
                                .put("empty", false)
                                .finish())
                        .filter(new Filter(request.get("filter"))::matches)
                        .toList());
    }

    void collectionStats(Request request, BsonWriter reply) {
        Table table = catalog.read(request.namespace());
        reply.put("ns", table.namespace)
                .put("count", table.rows().size())
                .count("size", table.bytes.get())
                .put("nindexes", table.indexes.size());
    }

    void databaseStats(Request request, BsonWriter reply) {
        List<Table> tables = tablesOf(request.database());
        reply.put("db", request.database())
                .put("collections", tables.size())
                .count(
                        "objects",
                        tables.stream().mapToLong(table -> table.rows().size()).sum())
                .count("dataSize", size(tables));
    }

    private static long size(List<Table> tables) {
        return tables.stream().mapToLong(table -> table.bytes.get()).sum();
    }
}
