package dev.junkfood.ceb.mongo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.test.StoreContract;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;

/** The contract over the wire. Every query that any of its tests causes must be served by a declared index. */
abstract class MongoContract extends StoreContract {
    abstract TestServer server();

    @Override
    protected Store newStore() {
        return MongoStore.builder(server().emptyStoreDatabase())
                .timeout(Duration.ofSeconds(30))
                .open();
    }

    @AfterEach
    void aDeclaredIndexServesEveryQuery() {
        List<QueryShape> shapes =
                server().sent.stream().flatMap(QueryShape::of).distinct().toList();

        assertThat(shapes).isNotEmpty().allMatch(QueryShape::isServed);
    }
}
