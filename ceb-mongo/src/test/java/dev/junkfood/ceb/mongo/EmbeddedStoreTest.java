package dev.junkfood.ceb.mongo;

import dev.junkfood.testservers.NeedsMongod;
import org.junit.jupiter.api.extension.RegisterExtension;

/** The contract on the embedded server, in a build in which {@link MongoStoreTest} has a real one. */
@NeedsMongod
class EmbeddedStoreTest extends MongoContract {
    @RegisterExtension
    static final TestServer SERVER = new TestServer(Deployment::embedded);

    @Override
    TestServer server() {
        return SERVER;
    }
}
