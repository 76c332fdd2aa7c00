package dev.junkfood.ceb.mongo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.bson.BsonDocument;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The contract on the build's usual server. */
@Tag("slow")
class MongoStoreTest extends MongoContract {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @Override
    TestServer server() {
        return SERVER;
    }

    @Test
    void theIndexCheckRejectsAScanAndASortInMemory() {
        newStore();

        assertThat(Stream.of(
                                "{find: 'events', filter: {'data.name': 'x'}}",
                                "{find: 'pending', filter: {state: 'queued'}, sort: {due_at: 1}}",
                                "{update: 'pending', updates: [{q: {token: 't'}}]}")
                        .map(BsonDocument::parse)
                        .flatMap(QueryShape::of))
                .hasSize(3)
                .noneMatch(QueryShape::isServed);
    }
}
