package dev.junkfood.mongo.embedded;

import dev.junkfood.mongo.embedded.internal.command.Engine;
import dev.junkfood.mongo.embedded.internal.network.Listener;
import dev.junkfood.mongo.embedded.internal.storage.StartupFailure;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A server that speaks MongoDB's protocol, inside this process. It has no authentication, so it listens on 127.0.0.1
 * only. All of its data is held in the heap; on a folder, every write is also on disk before it is acknowledged.
 *
 * <p>Thread-safe. Its threads are daemons, and {@link #close()} ends them all.
 */
public final class EmbeddedMongo implements AutoCloseable {
    private final Listener listener;
    private final Engine engine;

    private EmbeddedMongo(int port, @Nullable Path folder) {
        // The port first, so that a start that cannot succeed leaves the folder untouched.
        listener = new Listener(port);
        try {
            engine = new Engine(folder);
        } catch (RuntimeException | Error failure) {
            listener.close();
            throw failure;
        }
        listener.serve(engine);
    }

    private static EmbeddedMongo start(int port, @Nullable Path folder) {
        try {
            return new EmbeddedMongo(port, folder);
        } catch (StartupFailure failure) {
            throw new EmbeddedMongoException(String.valueOf(failure.getMessage()), failure.getCause());
        }
    }

    /**
     * Starts a server on a free port, whose data is gone when it closes.
     *
     * @return the running server
     * @throws EmbeddedMongoException if it cannot listen
     */
    public static EmbeddedMongo inMemory() {
        return inMemory(0);
    }

    /**
     * Starts a server whose data is gone when it closes.
     *
     * @param port the port, or 0 for a free one
     * @return the running server
     * @throws EmbeddedMongoException if the port is taken or is not a port
     */
    public static EmbeddedMongo inMemory(int port) {
        return start(port, null);
    }

    /**
     * Starts a server on a free port, with its data in a folder.
     *
     * @param folder the data folder, which is made if it is missing
     * @return the running server
     * @throws EmbeddedMongoException if the folder is in use, cannot be written, is damaged or has a newer format
     */
    public static EmbeddedMongo onFolder(Path folder) {
        return onFolder(folder, 0);
    }

    /**
     * Starts a server with its data in a folder.
     *
     * @param folder the data folder, which is made if it is missing
     * @param port the port, or 0 for a free one
     * @return the running server
     * @throws EmbeddedMongoException if the port is taken or is not a port, or if the folder is in use, cannot be
     *     written, is damaged or has a newer format
     */
    public static EmbeddedMongo onFolder(Path folder, int port) {
        return start(port, Objects.requireNonNull(folder, "folder"));
    }

    /**
     * Returns the connection string, which names no database.
     *
     * @return text such as {@code mongodb://127.0.0.1:40123}
     */
    public String uri() {
        return "mongodb://" + Listener.HOST + ":" + port();
    }

    /**
     * Returns the port that the server listens on.
     *
     * @return the port, never 0
     */
    public int port() {
        return listener.port();
    }

    /** Disconnects every client, waits for running commands, and frees the port and the folder. It may be repeated. */
    @Override
    public synchronized void close() {
        listener.close();
        engine.close();
    }
}
