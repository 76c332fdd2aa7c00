package dev.junkfood.mongo.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.MongoCommandException;
import dev.junkfood.testservers.NeedsMongod;
import dev.junkfood.testservers.TestServers;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.bson.BsonDocument;
import org.bson.BsonValue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Gives both servers the same command on the same rows, and compares the replies and what is stored afterwards.
 */
@NeedsMongod
class SameAnswersTest {
    private static final List<String> SETUP = List.of(
            "{createIndexes: 'rows', indexes: [{key: {lock: 1}, name: 'lock_1', unique: true, sparse: true}]}", """
            {insert: 'rows', documents: [{_id: 1, lock: 'a', n: 1, text: 'x', doc: {a: 1}}, {_id: 2, n: null, list: [1, 2]},
                {_id: 3, lock: ['b', 'c'], n: {$numberLong: '9223372036854775807'}}]}""");
    private static final Set<String> COMPARED = Set.of("n", "nModified", "upserted", "value", "values");

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{insert: 'rows', documents: [{_id: 4, lock: ['c', 'd']}, {_id: 5, lock: ['d', 'd']}], ordered: false}",
                "{insert: 'rows', documents: [{_id: 4, lock: null}, {_id: 5, lock: null}]}",
                "{insert: 'rows', documents: [{_id: 4, lock: []}, {_id: 5, lock: []}]}",
                "{insert: 'rows', documents: [{_id: [4]}]}",
                "{insert: 'rows', documents: [{_id: {$a: 4}}]}",
                "{insert: 'rows', documents: [{n: 4, _id: 4}]}",
                "{insert: 'rows', documents: [{_id: 4, 'a.b': 1, doc: {$a: 1}}]}",
                "{insert: 'rows', documents: []}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$set: {n: 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$set: {n: 1.0}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$set: {z: 1, b: 1, 'doc.z': 1, 'doc.b': 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$set: {'text.a': 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$set: {'': 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$set: {_id: 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$set: {}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$unset: {_id: ''}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$unset: {'text.a': '', none: ''}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$nope: {a: 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$inc: {text: 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 2}, u: {$inc: {n: 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 3}, u: {$inc: {n: 1}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {_id: 9}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {n: 9}}]}",
                "{update: 'rows', updates: [{q: {_id: 9}, u: {n: 9}, upsert: true}]}",
                "{update: 'rows', updates: [{q: {_id: 9}, u: {$inc: {z: 1}, $setOnInsert: {b: 1}}, upsert: true}]}",
                "{update: 'rows', updates: [{q: {_id: 2}, u: {$set: {lock: 'b'}}}, {q: {_id: 1}, u: {$set: {n: 2}}}], ordered: false}",
                "{update: 'rows', updates: [{q: {_id: 2}, u: {$set: {lock: 'b'}}}, {q: {_id: 1}, u: {$set: {n: 2}}}]}",
                "{update: 'none', updates: [{q: {}, u: {$set: {n: 2}}}]}",
                "{delete: 'rows', deletes: [{q: {_id: {$in: [1, 2]}, n: {$in: [null]}}, limit: 0}]}",
                "{delete: 'none', deletes: [{q: {}, limit: 0}]}",
                "{find: 'rows', filter: {n: null}, sort: {_id: 1}}",
                "{find: 'rows', filter: {lock: {$nin: ['b']}}, sort: {_id: -1}}",
                "{find: 'rows', filter: {n: {$gt: 'a'}}}",
                "{find: 'rows', filter: {n: {$in: 1}}}",
                "{find: 'rows', filter: {$and: []}}",
                "{find: 'rows', sort: {n: 1}, projection: {n: 1, _id: 0}}",
                "{find: 'rows', projection: {n: 1, text: 0}}",
                "{find: 'rows', projection: {text: 0, n: 1}}",
                "{find: 'rows', sort: {n: 2}}",
                "{find: 'none'}",
                "{getMore: {$numberLong: '7'}, collection: 'rows'}",
                "{count: 'rows', query: {n: {$exists: true}}, skip: 1}",
                "{distinct: 'rows', key: 'lock'}",
                "{update: 'rows', updates: [{q: {_id: 3}, u: {$set: {lock: ['b', 'c', 'd']}}}, {q: {_id: 2}, u: {$set: {lock: ['d', 'e']}}}]}",
                "{update: 'rows', updates: [{q: {_id: 1}, u: {$set: {lock: ['a', 'c']}}}, {q: {_id: 2}, u: {$set: {lock: ['a']}}}], ordered: false}",
                "{update: 'rows', updates: [{q: {_id: 3}, u: {$unset: {lock: ''}}}, {q: {_id: 1}, u: {$set: {lock: ['a', 'b', 'c']}}}]}",
                "{find: 'rows', filter: {lock: {$in: ['a', 'b', 'c']}}, sort: {_id: -1}}",
                "{aggregate: 'rows', pipeline: [{$match: {}}, {$limit: 2}, {$group: {_id: 1, n: {$sum: 1}}}], cursor: {}}",
                "{aggregate: 'none', pipeline: [{$match: {}}, {$group: {_id: 1, n: {$sum: 1}}}], cursor: {}}",
                "{findAndModify: 'rows', query: {_id: 9}, update: {$set: {n: 1}}}",
                "{listIndexes: 'rows'}",
                "{listIndexes: 'none'}",
                "{createIndexes: 'rows', indexes: [{key: {lock: 1}, name: 'lock_1'}]}",
                "{createIndexes: 'rows', indexes: [{key: {lock: 1}, name: 'other'}]}",
                "{createIndexes: 'rows', indexes: [{key: {text: 1}, name: 'text_1', unique: true}]}",
                "{createIndexes: 'rows', indexes: [{key: {n: 1}, name: 'n_1', sparse: true, partialFilterExpression: {n: 1}}]}",
                "{dropIndexes: 'rows', index: 'none'}",
                "{dropIndexes: 'rows', index: '_id_'}",
                "{nope: 1}"
            })
    void aCommandHasTheSameEffectAndTheSameReply(String command) {
        try (Served embedded = new Served(EmbeddedMongo.inMemory());
                Served real = Served.byMongod(TestServers.standalone())) {
            assertThat(outcome(embedded, command)).as(command).isEqualTo(outcome(real, command));
        }
    }

    /** MongoDB 8.0 answers these otherwise than 6.0, which the embedded server follows. The store depends on none of them. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "{find: 'rows', skip: -1} | 51024",
                "{find: 'rows', limit: -1} | 51024",
                "{create: 'rows'} | 48",
                "{drop: 'none'} | 26"
            })
    void whereVersionsDifferTheEffectIsTheSameAndTheReplyIsTheOlderOne(String command, int code) {
        try (Served embedded = new Served(EmbeddedMongo.inMemory());
                Served real = Served.byMongod(TestServers.standalone())) {
            String onReal = outcome(real, command);
            assertThat(outcome(embedded, command))
                    .isEqualTo("error " + code + onReal.substring(onReal.indexOf(", leaving ")));
        }
    }

    private static String outcome(Served served, String command) {
        SETUP.forEach(step -> reply(served, step));
        return reply(served, command) + ", leaving " + reply(served, "{find: 'rows', sort: {_id: 1}}");
    }

    /** Returns the parts of a reply that a program may depend on. Messages are left out. */
    private static String reply(Served served, String command) {
        try {
            Map<String, Object> parts = new TreeMap<>();
            BsonDocument reply = served.database.runCommand(BsonDocument.parse(command), BsonDocument.class);
            reply.forEach((name, value) -> {
                if (name.equals("cursor")) {
                    parts.put(
                            name,
                            value.asDocument().getArray("firstBatch").stream()
                                    .map(SameAnswersTest::exact)
                                    .toList());
                } else if (name.equals("writeErrors")) {
                    parts.put(
                            name,
                            value.asArray().stream()
                                    .map(SameAnswersTest::placeAndCode)
                                    .toList());
                } else if (COMPARED.contains(name)) {
                    parts.put(name, exact(value));
                }
            });
            return parts.toString();
        } catch (MongoCommandException e) {
            return "error " + e.getCode();
        }
    }

    private static String exact(BsonValue value) {
        return value.isDocument() ? value.asDocument().toJson() : value.toString();
    }

    private static String placeAndCode(BsonValue error) {
        return error.asDocument().getNumber("index").intValue() + ":"
                + error.asDocument().getNumber("code").intValue();
    }
}
