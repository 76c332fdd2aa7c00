package dev.junkfood.mongo.embedded;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The server in a JVM of its own, which ends when its parent does. */
final class ServerProcess implements AutoCloseable {
    private final Process process;
    /** The server's URI, or the reason that it did not start. */
    final String firstLine;

    /** {@code prefix} is a command to run the JVM under. */
    ServerProcess(Path folder, String... prefix) throws IOException {
        List<String> command = new ArrayList<>(List.of(prefix));
        command.addAll(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-XX:-UsePerfData",
                "-cp",
                System.getProperty("java.class.path"),
                ServerProcess.class.getName(),
                folder.toString()));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        firstLine = process.inputReader(StandardCharsets.UTF_8).readLine();
    }

    public static void main(String[] arguments) throws IOException {
        try (EmbeddedMongo server = EmbeddedMongo.onFolder(Path.of(arguments[0]))) {
            System.out.println(server.uri());
            System.in.transferTo(OutputStream.nullOutputStream());
        } catch (EmbeddedMongoException failure) {
            System.out.println(failure.getMessage());
        }
    }

    /** Sends SIGKILL. */
    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
