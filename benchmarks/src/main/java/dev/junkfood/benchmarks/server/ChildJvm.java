package dev.junkfood.benchmarks.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.benchmarks.harness.Check;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;

/** A Java process of ours. Closing ends it. */
public final class ChildJvm implements AutoCloseable {
    private final Process process;
    private final BufferedReader output;

    /** Starts a process. Its errors go to this one's. */
    public ChildJvm(ProcessBuilder command) {
        try {
            process = command.redirectError(ProcessBuilder.Redirect.INHERIT).start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        output = process.inputReader(UTF_8);
    }

    /** Returns the command that runs this JDK's {@code java}. */
    public static ProcessBuilder java(String... arguments) {
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.command().addAll(List.of(arguments));
        return command;
    }

    /** Returns the command that runs one of the benchmarks' own classes, and ends if its heap runs out. */
    public static ProcessBuilder running(Class<?> main, int heapMegabytes, String... arguments) {
        ProcessBuilder command = java(
                "-Xmx" + heapMegabytes + "m",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName());
        command.command().addAll(List.of(arguments));
        return command;
    }

    /** Waits for the first line that contains a text. */
    public String awaitLine(String text) {
        return output.lines()
                .filter(line -> line.contains(text))
                .findFirst()
                .orElseThrow(
                        () -> new IllegalStateException("A child process ended before it printed \"" + text + "\"."));
    }

    /** Waits for it to end, and returns its output. It throws if the process failed. */
    public List<String> awaitSuccess() {
        List<String> lines = output.lines().toList();
        int code = process.onExit().join().exitValue();
        Check.that(code == 0, "A child process ended with code " + code + " after printing " + lines + ".");
        return lines;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
