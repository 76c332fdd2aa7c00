package dev.junkfood.ceb.mongo;

import dev.junkfood.testservers.NeedsMongod;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The contract on a replica set of three. */
@NeedsMongod
class ReplicaSetStoreTest extends MongoContract {
    @RegisterExtension
    static final TestServer SERVER = new TestServer(Deployment::replicaSet);

    @Override
    TestServer server() {
        return SERVER;
    }
}
