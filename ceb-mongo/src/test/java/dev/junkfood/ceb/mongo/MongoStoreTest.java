package dev.junkfood.ceb.mongo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.test.StoreContract;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.bson.BsonDocument;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The contract over the wire. Every query that any of its tests causes must be served by a declared index. */
class MongoStoreTest extends StoreContract {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    @Override
    protected Store newStore() {
        return MongoStore.builder(SERVER.newDatabase())
                .timeout(Duration.ofSeconds(30))
                .open();
    }

    @AfterEach
    void aDeclaredIndexServesEveryQuery() {
        List<QueryShape> shapes =
                SERVER.sent.stream().flatMap(QueryShape::of).distinct().toList();

        assertThat(shapes).isNotEmpty().allMatch(QueryShape::isServed);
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
