package dev.junkfood.benchmarks.server;

import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.io.IOException;
import java.io.OutputStream;

/** The embedded server, in memory, as a process of its own. */
public final class ServerProcess {
    private ServerProcess() {}

    /** Prints the URI, and serves until its input ends, which it does when the parent dies. */
    public static void main(String[] args) throws IOException {
        try (EmbeddedMongo server = EmbeddedMongo.inMemory()) {
            System.out.println(server.uri());
            System.in.transferTo(OutputStream.nullOutputStream());
        }
    }
}
