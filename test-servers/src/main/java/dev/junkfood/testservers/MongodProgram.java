package dev.junkfood.testservers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The server's program: {@code MONGOD}, or else {@code mongod} on the {@code PATH}. */
final class MongodProgram {
    private static @Nullable List<String> command;

    private MongodProgram() {}

    /** Returns the program with the options that keep it on this machine and small. */
    static synchronized List<String> command() {
        if (command == null) {
            String given = System.getenv().getOrDefault("MONGOD", "");
            String program = given.isBlank() ? "mongod" : given;
            List<String> words = new ArrayList<>(
                    List.of(program, "--bind_ip", "127.0.0.1", "--nounixsocket", "--wiredTigerCacheSizeGB", "0.5"));
            // Servers that have no free monitoring may refuse the option.
            if (help(program).contains("--enableFreeMonitoring")) {
                words.addAll(List.of("--enableFreeMonitoring", "off"));
            }
            command = List.copyOf(words);
        }
        return command;
    }

    private static String help(String program) {
        try {
            Process process = new ProcessBuilder(program, "--help")
                    .redirectErrorStream(true)
                    .start();
            return new String(process.getInputStream().readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new IllegalStateException(
                    "The MongoDB server \"" + program + "\" cannot be run. Put mongod on the PATH, or set MONGOD to"
                            + " the program's path.",
                    e);
        }
    }
}
