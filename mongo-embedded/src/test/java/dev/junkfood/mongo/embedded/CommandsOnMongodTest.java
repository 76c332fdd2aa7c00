package dev.junkfood.mongo.embedded;

import dev.junkfood.testservers.NeedsMongod;
import dev.junkfood.testservers.TestServers;

/** Shows that what {@link CommandsTest} expects of the embedded server is what a real one does. */
@NeedsMongod
class CommandsOnMongodTest extends CommandsTest {
    @Override
    Served serve() {
        return Served.byMongod(TestServers.standalone());
    }
}
