package dev.junkfood.benchmarks.server;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.WriteConcern;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.testservers.Mongod;
import dev.junkfood.testservers.ReplicaSet;
import dev.junkfood.testservers.TestServers;
import java.io.File;
import java.util.regex.Pattern;
import org.bson.UuidRepresentation;

/** The MongoDB that a benchmark uses: {@code MONGODB_URI}, or else a new {@code MONGOD} or {@code mongod}, or else a new embedded server. */
public final class Server implements AutoCloseable {
    /** The variable that names a server. */
    public static final String VARIABLE = "MONGODB_URI";

    private final Runnable stop;
    private final String uri;
    private final MongoClient client;

    /** Starts or reaches a server. The heap is the embedded one's. */
    public Server(int heapMegabytes) {
        this(reach(heapMegabytes));
    }

    private Server(Started started) {
        stop = started.stop();
        uri = started.uri();
        client = MongoClients.create(settings().build());
    }

    /** Starts a replica set of three. */
    public static Server replicaSet() {
        ReplicaSet set = ReplicaSet.start(ReplicaSet.DEFAULT_ELECTION_TIMEOUT);
        return new Server(new Started(set.uri(), set::close));
    }

    /** Returns whether the server is any but the embedded one. */
    public static boolean isReal() {
        return !given().isEmpty() || startsMongod();
    }

    /** Returns whether each suite starts a real server of its own. */
    public static boolean startsMongod() {
        boolean onPath = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getenv().getOrDefault("PATH", ""))
                .anyMatch(folder -> new File(folder, "mongod").canExecute());
        return given().isEmpty()
                && (onPath
                        || TestServers.startsMongod()
                        || !System.getenv().getOrDefault("MONGOD", "").isBlank());
    }

    /** Says which kind of server is used, without its address or credentials. */
    public static String description() {
        if (!given().isEmpty()) {
            return VARIABLE;
        }
        return startsMongod() ? "mongod, standalone, in a temporary folder" : "embedded, in memory, in its own process";
    }

    /** Returns the connection string. */
    public String uri() {
        return uri;
    }

    /** Returns the settings of every side's client: the write concern is the one that our store always uses. */
    public MongoClientSettings.Builder settings() {
        return MongoClientSettings.builder()
                .applyConnectionString(new ConnectionString(uri))
                .uuidRepresentation(UuidRepresentation.STANDARD)
                .writeConcern(WriteConcern.MAJORITY.withJournal(true));
    }

    /** Returns the shared client. */
    public MongoClient client() {
        return client;
    }

    @Override
    public void close() {
        client.close();
        stop.run();
    }

    private static Started reach(int heapMegabytes) {
        if (!given().isEmpty()) {
            return new Started(given(), () -> {});
        } else if (startsMongod()) {
            Mongod mongod = Mongod.start();
            return new Started(mongod.uri(), mongod::close);
        }
        ChildJvm process = new ChildJvm(ChildJvm.running(ServerProcess.class, heapMegabytes));
        return new Started(process.awaitLine("mongodb://"), process::close);
    }

    private static String given() {
        return System.getenv().getOrDefault(VARIABLE, "").strip();
    }

    private record Started(String uri, Runnable stop) {}
}
