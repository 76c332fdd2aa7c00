package dev.junkfood.mongo.embedded;

import static dev.junkfood.mongo.embedded.Served.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.mongodb.MongoBulkWriteException;
import com.mongodb.MongoException;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.FindOneAndUpdateOptions;
import com.mongodb.client.model.IndexOptions;
import com.mongodb.client.model.InsertManyOptions;
import com.mongodb.client.model.ReplaceOptions;
import com.mongodb.client.model.ReturnDocument;
import com.mongodb.client.model.UpdateOneModel;
import com.mongodb.client.model.UpdateOptions;
import com.mongodb.client.model.Updates;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bson.BsonTimestamp;
import org.bson.Document;
import org.bson.types.Decimal128;
import org.bson.types.ObjectId;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class CommandsTest {
    private final Served served = serve();
    private final MongoCollection<Document> rows = served.collection("rows");

    Served serve() {
        return new Served(EmbeddedMongo.inMemory());
    }

    @AfterEach
    void stop() {
        served.close();
    }

    private static void assertCode(int code, Runnable action) {
        assertThatThrownBy(action::run)
                .isInstanceOfSatisfying(
                        MongoException.class,
                        error -> assertThat(error.getCode()).isEqualTo(code));
    }

    @Test
    void aNestedFieldIsSetEvenToAnEqualNumberOfAnotherScale() {
        rows.insertOne(json("{_id: 1, a: {price: {$numberDecimal: '12.50'}, gone: 1, b: {kept: 2}}, z: 3}"));

        rows.updateOne(
                json("{_id: 1}"),
                json(
                        "{$set: {'a.price': {$numberDecimal: '12.5'}, 'a.b.new': 4}, $unset: {'a.gone': '', 'a.never': ''}}"));

        assertThat(rows.find().first().toJson())
                .isEqualTo(json("{_id: 1, a: {price: {$numberDecimal: '12.5'}, b: {kept: 2, new: 4}}, z: 3}")
                        .toJson());
    }

    @Test
    void anUpdateWhosePathsOverlapIsRefused() {
        rows.insertOne(json("{_id: 1, a: {b: 1}}"));

        for (String update : List.of(
                "{$set: {a: 1}, $unset: {a: ''}}",
                "{$set: {a: 1, 'a.b': 2}}",
                "{$set: {'a.b': 1}, $inc: {'a.b': 2}}",
                "{$set: {z: 1}, $setOnInsert: {z: 2}}")) {
            assertCode(40, () -> rows.updateOne(json("{_id: 1}"), json(update)));
        }
        assertThat(served.all("rows")).containsExactly(json("{_id: 1, a: {b: 1}}"));
    }

    @Test
    void anUnorderedInsertReportsEachDuplicateAndStoresTheRest() {
        rows.createIndex(json("{lock: 1}"), new IndexOptions().unique(true).sparse(true));
        List<Document> batch = Stream.of(
                        "{_id: 1, lock: 'a'}", "{_id: 1.0}", "{_id: 2, lock: 'a'}", "{_id: 3}", "{_id: 4}")
                .map(Served::json)
                .toList();
        assertThatThrownBy(() -> rows.insertMany(batch, new InsertManyOptions().ordered(false)))
                .isInstanceOfSatisfying(MongoBulkWriteException.class, error -> {
                    assertThat(error.getWriteErrors())
                            .extracting(failed -> failed.getIndex() + ":" + failed.getCode())
                            .containsExactly("1:11000", "2:11000");
                    assertThat(error.getWriteResult().getInsertedCount()).isEqualTo(3);
                });
        assertThatThrownBy(() -> rows.insertMany(List.of(json("{_id: 1}"), json("{_id: 9}"))))
                .isInstanceOf(MongoBulkWriteException.class);
        assertThat(served.all("rows")).extracting(row -> row.get("_id")).containsExactly(1, 3, 4);
    }

    @Test
    void anUpdateThatWouldTakeAHeldKeyChangesNothingUntilTheKeyIsUnset() {
        rows.createIndex(json("{lock: 1}"), new IndexOptions().unique(true).sparse(true));
        rows.insertMany(List.of(json("{_id: 1, lock: 'a'}"), json("{_id: 2, state: 'queued'}")));
        Document claim = json("{$set: {state: 'running', lock: 'a'}}");
        assertCode(11000, () -> rows.updateOne(json("{_id: 2}"), claim));
        assertThat(rows.find(json("{_id: 2}")).first()).isEqualTo(json("{_id: 2, state: 'queued'}"));
        rows.updateOne(json("{_id: 1}"), json("{$unset: {lock: ''}}"));
        assertThat(rows.updateOne(json("{_id: 2, state: 'queued'}"), claim).getModifiedCount())
                .isOne();
        assertThat(rows.find(json("{lock: 'a'}")).first()).isEqualTo(json("{_id: 2, state: 'running', lock: 'a'}"));
    }

    @Test
    void stampsRiseStrictlyAndDatesFollowTheServersClock() {
        long start = served.database
                .runCommand(json("{isMaster: 1}"))
                .getDate("localTime")
                .toInstant()
                .toEpochMilli();
        rows.insertMany(
                IntStream.range(0, 200).mapToObj(i -> new Document("_id", i)).toList());
        rows.bulkWrite(IntStream.range(0, 200)
                .mapToObj(i -> new UpdateOneModel<Document>(
                        new Document("_id", i), json("{$currentDate: {stamp: {$type: 'timestamp'}, at: true}}")))
                .toList());
        assertThat(served.all("rows"))
                .extracting(row -> row.get("stamp", BsonTimestamp.class))
                .isSorted()
                .doesNotHaveDuplicates();
        assertThat(served.all("rows"))
                .allSatisfy(row -> assertThat(row.getDate("at").toInstant().toEpochMilli())
                        .isBetween(start, System.currentTimeMillis()));
    }

    @Test
    void valuesComeBackExactlyAfterEveryKindOfUpdate() {
        Document data = new Document("a.b", 1)
                .append("$set", new Document("$x", Long.MIN_VALUE))
                .append("", "Grüße\0")
                .append("long", 9007199254740993L)
                .append(
                        "decimals",
                        Stream.of("12.50", "-0.10", "1E+6000", "-9.999999999999999999999999999999999E-6000")
                                .map(Decimal128::parse)
                                .toList());
        rows.insertOne(new Document("_id", 1).append("data", data));
        rows.updateOne(json("{_id: 1}"), new Document("$set", new Document("copy", data)));
        rows.updateOne(json("{_id: 1}"), json("{$set: {'nested.n': 1}, $push: {list: 2}}"));
        assertThat(rows.find().first())
                .isEqualTo(json("{_id: 1, nested: {n: 1}, list: [2]}")
                        .append("data", data)
                        .append("copy", data));
        assertThat(rows.countDocuments(Filters.eq("data.long", 9007199254740992L)))
                .isZero();
        assertThat(rows.countDocuments(Filters.eq("data.decimals", 12.5))).isOne();
    }

    @Test
    void anUpsertStartsFromItsFilter() {
        UpdateOptions upsert = new UpdateOptions().upsert(true);
        for (int i = 0; i < 2; i++) {
            rows.updateOne(
                    json("{_id: 'n', kind: {$eq: 'k'}, seen: {$ne: 1}}"),
                    json("{$inc: {n: 2147483647}, $setOnInsert: {first: " + i + "}}"),
                    upsert);
        }
        assertThat(rows.find().first()).isEqualTo(json("{_id: 'n', kind: 'k', n: 4294967294, first: 0}"));
        assertCode(11000, () -> rows.updateOne(json("{_id: 'n', kind: 'other'}"), json("{$inc: {n: 1}}"), upsert));
        rows.updateOne(json("{'a.b': 1}"), json("{$max: {top: 3}}"), upsert);
        assertThat(rows.find(json("{top: 3, 'a.b': 1}")).first().get("_id")).isInstanceOf(ObjectId.class);
        rows.replaceOne(json("{_id: 'r'}"), json("{x: 1}"), new ReplaceOptions().upsert(true));
        assertThat(rows.findOneAndUpdate(
                        json("{_id: 'r'}"),
                        json("{$inc: {x: 0.5}}"),
                        new FindOneAndUpdateOptions().returnDocument(ReturnDocument.AFTER)))
                .isEqualTo(json("{_id: 'r', x: 1.5}"));
        assertThat(rows.findOneAndDelete(json("{_id: 'r'}"))).isEqualTo(json("{_id: 'r', x: 1.5}"));
        assertThat(rows.findOneAndDelete(json("{_id: 'r'}"))).isNull();
    }

    @Test
    void makingAnIndexAgainIsHarmlessAndAConflictHasMongoDbsCode() {
        rows.createIndex(json("{a: 1}"));
        rows.createIndex(json("{a: 1}"));
        assertCode(85, () -> rows.createIndex(json("{a: 1}"), new IndexOptions().name("other")));
        assertCode(86, () -> rows.createIndex(json("{b: 1}"), new IndexOptions().name("a_1")));
        assertCode(86, () -> rows.createIndex(json("{a: 1}"), new IndexOptions().unique(true)));
        rows.insertMany(List.of(json("{b: 1}"), json("{b: 1}")));
        assertCode(11000, () -> rows.createIndex(json("{b: 1}"), new IndexOptions().unique(true)));
        assertThat(rows.listIndexes().map(index -> index.getString("name"))).containsExactly("_id_", "a_1");
    }

    @Test
    void aCursorKeepsItsPlaceWhileTheCollectionChanges() {
        rows.insertMany(IntStream.range(0, 1000)
                .mapToObj(i -> new Document("_id", i).append("a", i).append("b", i))
                .toList());
        List<Document> read = new ArrayList<>();
        for (Document row :
                rows.find().sort(json("{_id: -1}")).projection(json("{a: 1}")).batchSize(64)) {
            read.add(row);
            rows.deleteOne(Filters.eq(row.get("_id")));
        }
        assertThat(read)
                .isEqualTo(IntStream.range(0, 1000)
                        .mapToObj(i -> new Document("_id", 999 - i).append("a", 999 - i))
                        .toList());
    }

    @Test
    void theRestOfTheQueryLanguageWorksToo() {
        rows.insertMany(List.of(
                json("{_id: 1, name: 'abc', lines: [{n: 1}, {n: 5}]}"),
                json("{_id: 2, name: 'xbc', lines: [{n: 2}]}")));
        assertThat(rows.countDocuments(Filters.regex("name", "^a"))).isOne();
        rows.updateOne(json("{lines: {$elemMatch: {n: 5}}}"), json("{$set: {'lines.$.n': 6}}"));
        assertThat(rows.find(json("{_id: 1}"))
                        .projection(json("{'lines.n': 1, _id: 0}"))
                        .first())
                .isEqualTo(json("{lines: [{n: 1}, {n: 6}]}"));
        assertThat(rows.distinct("lines.n", Integer.class)).containsExactly(1, 2, 6);
        assertThat(rows.aggregate(List.of(
                                json("{$unwind: '$lines'}"), json("{$group: {_id: null, sum: {$sum: '$lines.n'}}}")))
                        .first())
                .containsEntry("sum", 9);
        assertThat(served.database.listCollectionNames()).containsExactly("rows");
        assertThat(served.client.listDatabaseNames())
                .filteredOn(name -> !Set.of("admin", "config", "local").contains(name))
                .containsExactly("test");
    }

    @Test
    void whatIsUnsupportedIsRefusedRatherThanIgnored() {
        assumeTrue(served.server != null, "A real server supports these.");
        rows.insertOne(json("{_id: 1}"));
        assertCode(115, () -> rows.updateOne(json("{}"), List.of(json("{$set: {a: 2}}"))));
        assertCode(115, () -> rows.createIndex(json("{a: 1}"), new IndexOptions().expireAfter(1L, TimeUnit.DAYS)));
        assertCode(
                115,
                () -> rows.aggregate(
                                List.of(json("{$lookup: {from: 'x', localField: 'a', foreignField: 'a', as: 'b'}}")))
                        .first());
    }

    @Test
    void whatIsWrongIsRefusedWithMongoDbsCode() {
        rows.insertOne(json("{_id: 1}"));
        assertCode(2, () -> rows.find(json("{a: {$nope: 1}}")).first());
        assertCode(66, () -> rows.updateOne(json("{}"), json("{$set: {_id: 2}}")));
        assertCode(40, () -> rows.updateOne(json("{}"), json("{$set: {a: 2}, $unset: {a: 1}}")));
        rows.updateOne(json("{}"), Updates.set("a", "x".repeat(9 << 20)));
        assertCode(10334, () -> rows.updateOne(json("{}"), Updates.set("b", "x".repeat(9 << 20))));
        assertThat(rows.find().first()).containsOnlyKeys("_id", "a");
    }
}
