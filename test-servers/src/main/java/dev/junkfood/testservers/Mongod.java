package dev.junkfood.testservers;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;
import org.bson.Document;

/**
 * One {@code mongod} process on loopback, with its data in a temporary folder. Closing it ends the process and deletes
 * the folder, and so does the end of this JVM, even by {@code kill -9}. One thread at a time may start or stop it.
 */
public final class Mongod implements AutoCloseable {
    private final Path folder;
    private final int port;
    private final List<String> options;
    private final MongoClient client;
    private Process process;
    private Process watchdog;

    private Mongod(List<String> options) throws IOException {
        MongodProgram.command();
        this.options = options;
        folder = Files.createTempDirectory("junkfood-mongod");
        port = freePort();
        process = launch();
        watchdog = watch();
        client = MongoClients.create(uri() + "/?directConnection=true&timeoutMS=30000&heartbeatFrequencyMS=500");
    }

    /**
     * Starts a server with further options, and waits until it listens. Fail points are enabled.
     *
     * @throws IllegalStateException if there is no {@code mongod} to run, or it ends at once
     */
    public static Mongod start(String... options) {
        Mongod server = launch(List.of(options));
        try {
            server.awaitListening();
            return server;
        } catch (RuntimeException e) {
            server.close();
            throw e;
        }
    }

    /** Starts a server without waiting for it. */
    static Mongod launch(List<String> options) {
        try {
            return new Mongod(options);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Returns its port. */
    public int port() {
        return port;
    }

    /** Returns its host and port. */
    public String address() {
        return "127.0.0.1:" + port;
    }

    /** Returns its connection string, with no path and no options. */
    public String uri() {
        return "mongodb://" + address();
    }

    /** Runs a command, given as JSON, in this server's {@code admin} database. */
    public Document admin(String command) {
        return client.getDatabase("admin").runCommand(Document.parse(command));
    }

    /** Stops the process with SIGSTOP. Its connections stay open, and nothing reads them. */
    public void pause() {
        signal("STOP");
    }

    /** Lets a paused process go on. */
    public void resume() {
        signal("CONT");
    }

    /** Ends the process as {@code kill -9} does, and keeps its data. */
    public void kill() {
        // The watchdog goes first, so that it never holds the id of a process that has ended.
        watchdog.toHandle().destroyForcibly();
        watchdog.onExit().join();
        process.destroyForcibly().onExit().join();
    }

    /** Starts a killed server again on its data and its port, and waits until it listens. */
    public void restart() {
        try {
            process = launch();
            watchdog = watch();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        awaitListening();
    }

    @Override
    public void close() {
        client.close();
        kill();
        try (Stream<Path> files = Files.walk(folder)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    MongoClient client() {
        return client;
    }

    /** Returns what the process has logged since it last started. */
    String log() {
        try {
            return Files.readString(folder.resolve("log"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void awaitListening() {
        Conditions.await("mongod to listen on " + address(), () -> {
            if (!process.isAlive()) {
                String log = log();
                throw new IllegalStateException("mongod ended with code " + process.exitValue() + ". Its log ends:\n"
                        + log.substring(Math.max(0, log.length() - 4000)));
            }
            return log().contains("aiting for connections");
        });
    }

    private Process launch() throws IOException {
        List<String> command = new ArrayList<>(MongodProgram.command());
        command.addAll(List.of("--port", Integer.toString(port), "--dbpath", folder.toString()));
        command.addAll(List.of("--setParameter", "enableTestCommands=1"));
        command.addAll(List.of("--setParameter", "diagnosticDataCollectionEnabled=false"));
        command.addAll(options);
        return new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    /** The shell's input closes when this JVM ends, in whatever way. It then ends the server and deletes its data. */
    private Process watch() throws IOException {
        String script = "trap '' INT HUP TERM; read line; kill -9 $1; rm -rf \"$2\"";
        return new ProcessBuilder("sh", "-c", script, "sh", Long.toString(process.pid()), folder.toString())
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
    }

    private void signal(String name) {
        try {
            Process kill = new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start();
            if (kill.onExit().join().exitValue() != 0) {
                throw new IllegalStateException(
                        "mongod on " + address() + " has ended, so it took no SIG" + name + ".");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The port is below those that the system hands out, so no connection takes it while the server is down. */
    private static int freePort() throws IOException {
        for (int attempt = 1; ; attempt++) {
            int port = ThreadLocalRandom.current().nextInt(10_000, 27_000);
            try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (IOException taken) {
                if (attempt == 20) {
                    throw taken;
                }
            }
        }
    }
}
