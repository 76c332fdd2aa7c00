package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.and;
import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Sorts.ascending;

import com.mongodb.client.MongoCollection;
import dev.junkfood.ceb.store.SubscriptionRows;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.bson.RawBsonDocument;
import org.bson.conversions.Bson;

final class MongoSubscriptions implements SubscriptionRows {
    private final Database database;
    private final MongoCollection<Doc> rows;

    MongoSubscriptions(Database database, String collection) {
        this.database = database;
        this.rows = database.collection(collection);
    }

    @Override
    public boolean insert(Map<String, Object> row) {
        return database.insert(rows, List.of(row)).get(0);
    }

    @Override
    public boolean replace(long revision, Map<String, Object> row) {
        RawBsonDocument next = new DocWriter().raw(row);
        Bson same = and(eq(row.get("_id")), eq("revision", revision));
        MongoCollection<RawBsonDocument> target = rows.withDocumentClass(RawBsonDocument.class);
        return database.call(
                Database.bytes(next), () -> target.replaceOne(same, next).getMatchedCount() == 1);
    }

    @Override
    public Optional<Map<String, Object>> find(String name) {
        return database.read(rows.find(eq(name))).stream().findFirst();
    }

    @Override
    public List<Map<String, Object>> all() {
        return database.read(rows.find().sort(ascending("_id")));
    }
}
