package dev.junkfood.benchmarks.server;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.WriteConcern;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.testservers.Mongod;
import dev.junkfood.testservers.TestServers;
import org.jspecify.annotations.Nullable;

/** The MongoDB that a benchmark uses: {@code MONGODB_URI}, or else a new {@code MONGOD}, or else a new embedded server. */
public final class Server implements AutoCloseable {
    /** The variable that names a server. */
    public static final String VARIABLE = "MONGODB_URI";

    private final @Nullable ChildJvm process;
    private final @Nullable Mongod mongod;
    private final String uri;
    private final MongoClient client;

    /** Starts or reaches a server. The heap is the embedded one's. */
    public Server(int heapMegabytes) {
        mongod = given().isEmpty() && wantsMongod() ? Mongod.start() : null;
        process = given().isEmpty() && mongod == null
                ? new ChildJvm(ChildJvm.running(ServerProcess.class, heapMegabytes))
                : null;
        uri = mongod != null ? mongod.uri() : process != null ? process.awaitLine("mongodb://") : given();
        client = MongoClients.create(settings().build());
    }

    /** Says which kind of server is used, without its address or credentials. */
    public static String description() {
        if (!given().isEmpty()) {
            return VARIABLE;
        }
        return wantsMongod() ? "MONGOD, standalone, in a temporary folder" : "embedded, in memory, in its own process";
    }

    /** Returns the connection string. */
    public String uri() {
        return uri;
    }

    /** Returns the settings of every side's client: the write concern is the one that our store always uses. */
    public MongoClientSettings.Builder settings() {
        return MongoClientSettings.builder()
                .applyConnectionString(new ConnectionString(uri))
                .writeConcern(WriteConcern.MAJORITY.withJournal(true));
    }

    /** Returns the shared client. */
    public MongoClient client() {
        return client;
    }

    @Override
    public void close() {
        client.close();
        if (process != null) {
            process.close();
        }
        if (mongod != null) {
            mongod.close();
        }
    }

    private static boolean wantsMongod() {
        return TestServers.startsMongod()
                || !System.getenv().getOrDefault("MONGOD", "").isBlank();
    }

    private static String given() {
        return System.getenv().getOrDefault(VARIABLE, "").strip();
    }
}
