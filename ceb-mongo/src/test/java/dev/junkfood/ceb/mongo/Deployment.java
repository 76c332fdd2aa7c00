package dev.junkfood.ceb.mongo;

import dev.junkfood.mongo.embedded.EmbeddedMongo;
import dev.junkfood.testservers.ReplicaSet;
import dev.junkfood.testservers.TestServers;

/** Running servers for one test class, and what stops them. */
record Deployment(String uri, Runnable stop) {
    /** A real server if the build has one, and otherwise the embedded one. */
    static Deployment any() {
        return TestServers.realUri().map(uri -> new Deployment(uri, () -> {})).orElseGet(Deployment::embedded);
    }

    static Deployment embedded() {
        EmbeddedMongo server = EmbeddedMongo.inMemory();
        return new Deployment(server.uri(), server::close);
    }

    static Deployment standalone() {
        return new Deployment(TestServers.standalone().uri(), () -> {});
    }

    static Deployment replicaSet() {
        ReplicaSet set = ReplicaSet.start(ReplicaSet.DEFAULT_ELECTION_TIMEOUT);
        return new Deployment(set.uri(), set::close);
    }
}
