package dev.junkfood.mongo.embedded;

import static dev.junkfood.mongo.embedded.Served.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.IndexOptions;
import dev.junkfood.testservers.NeedsMongod;
import dev.junkfood.testservers.TestServers;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Date;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.bson.Document;
import org.bson.types.Decimal128;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PlannerTest {
    private static final List<String> FIELDS = List.of("a", "b", "c", "d.e", "list");
    private static final List<Object> VALUES = Arrays.asList(
            null,
            -1,
            0,
            1,
            1L,
            1.5,
            Decimal128.parse("1.50"),
            10,
            Double.NaN,
            "",
            "a",
            "a\0",
            "ab",
            true,
            Date.from(Instant.EPOCH));

    private final Served served = new Served(EmbeddedMongo.inMemory());
    private final Random random = new Random(4);

    @AfterEach
    void stop() {
        served.close();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private List<Object> values() {
        return Stream.generate(() -> any(VALUES)).limit(random.nextInt(4)).toList();
    }

    private Document row(int id) {
        Document row = new Document("_id", id)
                .append("a", any(VALUES))
                .append("b", any(VALUES))
                .append("c", any(VALUES))
                .append("d", new Document("e", any(VALUES)))
                .append("list", values());
        row.keySet().removeIf(key -> !key.equals("_id") && random.nextInt(5) == 0);
        return row;
    }

    private Document filter(boolean top) {
        List<Document> parts = new ArrayList<>();
        for (int i = random.nextInt(3); i >= 0; i--) {
            String operator =
                    any(List.of("$eq", "$eq", "$in", "$in", "$nin", "$ne", "$gt", "$gte", "$lt", "$lte", "$exists"));
            parts.add(new Document(
                    any(FIELDS), new Document(operator, operator.endsWith("in") ? values() : any(VALUES))));
        }
        if (top && random.nextInt(5) == 0) {
            parts.set(0, new Document("$or", List.of(filter(false), filter(false))));
        }
        return new Document("$and", parts);
    }

    @Test
    void indexedAnswersEqualUnindexedOnesWhileTheDataChanges() {
        assertIndexedAnswersEqualThoseOf(served.collection("plain"));
    }

    @Test
    @NeedsMongod
    void indexedAnswersEqualThoseOfARealServer() {
        try (Served real = Served.byMongod(TestServers.standalone())) {
            assertIndexedAnswersEqualThoseOf(real.collection("plain"));
        }
    }

    private void assertIndexedAnswersEqualThoseOf(MongoCollection<Document> plain) {
        MongoCollection<Document> indexed = served.collection("indexed");
        Stream.of(
                        "{a: 1, b: 1, _id: 1}",
                        "{b: -1, c: 1, _id: -1}",
                        "{a: -1, 'd.e': -1, _id: -1}",
                        "{list: 1, a: 1}",
                        "{c: 1, _id: 1}")
                .forEach(keys -> indexed.createIndex(json(keys)));
        indexed.createIndex(json("{'d.e': 1}"), new IndexOptions().sparse(true));
        indexed.createIndex(
                json("{b: 1, a: 1}"), new IndexOptions().partialFilterExpression(json("{a: {$exists: true}}")));
        indexed.createIndex(json("{c: -1}"), new IndexOptions().partialFilterExpression(json("{b: {$gt: 0}}")));
        int found = 0;
        for (int round = 0; round < 1500; round++) {
            if (round % 10 == 0) {
                int first = round;
                List<Document> rows = IntStream.range(0, round == 0 ? 600 : 10)
                        .mapToObj(i -> row(first * 1000 + i))
                        .toList();
                Document changed = filter(true);
                Document change = new Document(
                        any(List.of("$set", "$set", "$unset")), new Document(any(List.of("a", "b", "c")), any(VALUES)));
                Document deleted = filter(true).append("a", any(VALUES.subList(1, 9)));
                for (MongoCollection<Document> collection : List.of(plain, indexed)) {
                    collection.insertMany(rows);
                    collection.updateMany(Filters.and(changed, Filters.gt("_id", round * 800)), change);
                    collection.deleteMany(deleted);
                }
            }
            Document filter = filter(true);
            Document sort = new Document();
            IntStream.range(0, random.nextInt(3)).forEach(i -> sort.append(any(FIELDS), any(List.of(1, -1))));
            sort.append("_id", any(List.of(1, -1)));
            int limit = any(List.of(0, 1, 20));
            int skip = any(List.of(0, 0, 3));
            Function<MongoCollection<Document>, List<Object>> answer = collection -> collection
                    .find(filter)
                    .sort(sort)
                    .skip(skip)
                    .limit(limit)
                    .projection(json("{_id: 1}"))
                    .map(row -> row.get("_id"))
                    .into(new ArrayList<>());
            List<Object> expected = answer.apply(plain);
            assertThat(answer.apply(indexed)).as("%s by %s", filter, sort).isEqualTo(expected);
            assertThat(indexed.countDocuments(filter)).as("%s", filter).isEqualTo(plain.countDocuments(filter));
            found += expected.isEmpty() ? 0 : 1;
        }
        assertThat(found).isGreaterThan(700);
    }

    @Test
    void numbersOfEveryTypeSortAndCompareByTheirExactValue() {
        List<BigDecimal> exact = new ArrayList<>();
        List<Document> rows = new ArrayList<>();
        for (int i = 0; i < 1500; i++) {
            long whole = i == 0 ? Long.MIN_VALUE : random.nextLong() >> random.nextInt(64);
            BigDecimal decimal = BigDecimal.valueOf(whole, random.nextInt(9) - 4);
            exact.add(List.of(BigDecimal.valueOf(whole), decimal, new BigDecimal(decimal.doubleValue()))
                    .get(i % 3));
            rows.add(new Document("_id", i)
                    .append(
                            "n",
                            List.<Object>of(whole, new Decimal128(decimal), decimal.doubleValue())
                                    .get(i % 3)));
        }
        MongoCollection<Document> numbers = served.collection("numbers");
        numbers.insertMany(rows);
        assertThat(numbers.find()
                        .sort(json("{n: 1}"))
                        .map(row -> exact.get(row.getInteger("_id")))
                        .into(new ArrayList<>()))
                .hasSize(1500)
                .isSorted();
        for (int i = 0; i < 30; i++) {
            BigDecimal bound = exact.get(i);
            assertThat(numbers.countDocuments(Filters.lte("n", rows.get(i).get("n"))))
                    .isEqualTo(exact.stream()
                            .filter(number -> number.compareTo(bound) <= 0)
                            .count());
        }
    }

    @Test
    void whatAQueryExaminesDoesNotGrowWithTheCollection() {
        MongoCollection<Document> rows = served.collection("rows");
        Stream.of("{state: 1, wake_at: 1}", "{_type: 1, position: 1}", "{position: 1}", "{command_id: 1}")
                .forEach(keys -> rows.createIndex(json(keys)));
        rows.createIndex(
                json("{subject: 1, version: 1}"),
                new IndexOptions().partialFilterExpression(json("{subject: {$exists: true}}")));
        int size = 0;
        for (int grown : List.of(2000, Integer.getInteger("embedded.documents", 20_000))) {
            rows.insertMany(IntStream.range(size, grown)
                    .mapToObj(i -> new Document("_id", i)
                            .append("state", "s" + i % 3)
                            .append("wake_at", i)
                            .append("_type", "t" + i % 2)
                            .append("position", i)
                            .append("command_id", "c" + i / 2)
                            .append("subject", "w" + i / 10)
                            .append("version", i % 10)
                            .append("data", new Document("odd", i % 2)))
                    .toList());
            size = grown;
            assertExamines(rows, "{_id: {$in: [5, 7, -1]}, state: 's2'}", "{}", 0, 1, 2);
            assertExamines(rows, "{}", "{_id: -1}", 1, 1, 1);
            assertExamines(rows, "{_id: {$gt: 100, $lte: 110}}", "{_id: 1}", 0, 10, 10);
            assertExamines(rows, "{state: {$in: ['s0', 's1']}, wake_at: {$lte: 1500}}", "{wake_at: -1}", 10, 10, 12);
            assertExamines(rows, "{state: 's0', 'data.odd': {$nin: [1]}}", "{wake_at: 1}", 10, 10, 20);
            assertExamines(rows, "{subject: 'w7', version: {$gt: 4}}", "{version: 1}", 0, 5, 5);
            assertExamines(rows, "{_type: 't1', position: {$gt: 1000}}", "{position: 1}", 10, 10, 10);
            assertExamines(rows, "{_type: 't1', command_id: 'c900'}", "{position: 1}", 10, 1, 2);
            assertExamines(rows, "{position: {$exists: true}}", "{position: -1}", 10, 10, 10);
            assertExamines(rows, "{$or: [{command_id: 'c1'}, {subject: 'w0'}]}", "{position: 1}", 0, 10, 12);
            long before = served.examined();
            assertThat(rows.countDocuments(json("{subject: 'w7'}"))).isEqualTo(10);
            assertThat(served.database
                            .runCommand(json("{count: 'rows', query: {subject: 'w7'}}"))
                            .getInteger("n"))
                    .isEqualTo(10);
            assertThat(rows.updateOne(json("{_id: 9, state: 's0'}"), json("{$inc: {n: 1}}"))
                            .getModifiedCount())
                    .isOne();
            assertThat(rows.deleteMany(json("{_id: {$in: [1, 2]}, state: {$in: ['none']}}"))
                            .getDeletedCount())
                    .isZero();
            assertThat(served.examined() - before).isEqualTo(23);
        }
    }

    private void assertExamines(
            MongoCollection<Document> rows, String filter, String sort, int limit, int found, int most) {
        long before = served.examined();
        assertThat(rows.find(json(filter)).sort(json(sort)).limit(limit).into(new ArrayList<>()))
                .as(filter)
                .hasSize(found);
        assertThat(served.examined() - before).as(filter).isBetween((long) found, (long) most);
    }
}
