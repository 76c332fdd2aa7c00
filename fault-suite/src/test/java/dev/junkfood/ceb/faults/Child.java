package dev.junkfood.ceb.faults;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A JVM of the test's own: a node, or the embedded server. It ends by itself when the test does. */
final class Child implements AutoCloseable {
    static final Duration LEASE = Duration.ofSeconds(2);
    private static final int CLIENTS = 4;

    private final Process process;
    private final String greeting;

    Child(String... arguments) throws IOException {
        this(System.getProperty("java.class.path"), arguments);
    }

    private Child(String classPath, String[] arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                classPath,
                Child.class.getName()));
        command.addAll(List.of(arguments));
        process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.DISCARD)
                .start();
        greeting = process.inputReader(UTF_8).readLine();
        assertThat(greeting).as("the first line of %s", arguments[0]).isNotNull();
    }

    /** Starts one that has the bus and the store of release 1.0.0, from the folder that RELEASE_JARS names. */
    static Child ofRelease(String... arguments) throws IOException {
        Stream<String> released = Stream.of("ceb-core.jar", "ceb-mongo.jar")
                .map(jar -> Path.of(System.getenv("RELEASE_JARS"), jar).toString());
        Stream<String> others = Pattern.compile(File.pathSeparator)
                .splitAsStream(System.getProperty("java.class.path"))
                .filter(entry -> !entry.contains("ceb-core") && !entry.contains("ceb-mongo"));
        return new Child(Stream.concat(released, others).collect(Collectors.joining(File.pathSeparator)), arguments);
    }

    String greeting() {
        return greeting;
    }

    void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    /** Returns once the node's clients have stopped. The node goes on working. */
    void stopSending() throws IOException {
        process.getOutputStream().write('\n');
        process.getOutputStream().flush();
        assertThat(process.inputReader(UTF_8).readLine()).isEqualTo("stopped");
    }

    /** Stops a node as a deploy does: its bus is closed. */
    void shutDown() throws IOException, InterruptedException {
        stopSending();
        signal("TERM");
        assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments[0].equals("server")) {
            System.out.println(EmbeddedMongo.onFolder(Path.of(arguments[1]), Integer.parseInt(arguments[2]))
                    .port());
        } else {
            try {
                runNode(
                        arguments[0],
                        MongoClients.create(arguments[1]),
                        arguments[2],
                        Path.of(arguments[3]),
                        Boolean.parseBoolean(arguments[4]));
            } catch (IllegalStateException refused) {
                System.out.println(refused.getMessage());
            }
        }
        System.in.transferTo(OutputStream.nullOutputStream());
        Runtime.getRuntime().halt(0);
    }

    private static void runNode(String name, MongoClient client, String database, Path notes, boolean formatTwo)
            throws Exception {
        // Appends to one file give the notes of all nodes one order, and outlive a kill.
        OutputStream file = Files.newOutputStream(notes, StandardOpenOption.APPEND);
        Workload workload = new Workload(
                note -> write(file, note), millis -> LockSupport.parkNanos(Math.min(millis, 300) * 1_000_000));
        workload.formatTwo = formatTwo;
        Store store = MongoStore.open(client.getDatabase(database));
        Clock wrong = Clock.offset(Clock.systemUTC(), Duration.ofHours(name.hashCode() % 3 * 24L - 24));
        BusBuilder builder = workload.builder(store, LEASE).clock(wrong).signingKeys(Workload.KEYS);
        // The release has no tracing hook.
        workload.release = Bus.class.getResource("tracing/Tracing.class") == null;
        if (!workload.release) {
            FixedTrace.addTo(builder);
        }
        Bus bus = builder.build();
        workload.subscribe(bus, name);
        Runtime.getRuntime().addShutdownHook(new Thread(bus::close));
        AtomicBoolean sending = new AtomicBoolean(true);
        ExecutorService threads = Executors.newCachedThreadPool();
        for (int i = 0; i < CLIENTS; i++) {
            String sender = name + "-client" + i;
            SplittableRandom random = new SplittableRandom(sender.hashCode());
            threads.execute(() -> IntStream.range(0, 1_000_000)
                    .takeWhile(number -> sending.get())
                    .forEach(number -> workload.send(bus, sender, number, random)));
        }
        threads.execute(() -> {
            long position = 0;
            for (int round = 1; sending.get(); round++) {
                position = workload.read(bus.audit(), name, position, round % 50 == 0, VerifyOptions.defaults());
                LockSupport.parkNanos(100_000_000);
            }
        });
        System.out.println(
                "ready with " + Bus.class.getProtectionDomain().getCodeSource().getLocation());
        if (System.in.read() >= 0) {
            sending.set(false);
            threads.shutdown();
            System.out.println(threads.awaitTermination(2, TimeUnit.MINUTES) ? "stopped" : "stuck");
        }
    }

    private static void write(OutputStream file, Note note) {
        try {
            file.write(note.line().getBytes(UTF_8));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
