/** A durable MongoDB-protocol server in the process. */
module dev.junkfood.mongo.embedded {
    requires io.netty.buffer;
    requires io.netty.transport;
    requires mongo.java.server.core;
    requires org.slf4j;
    requires transitive org.jspecify;

    exports dev.junkfood.mongo.embedded;
}
