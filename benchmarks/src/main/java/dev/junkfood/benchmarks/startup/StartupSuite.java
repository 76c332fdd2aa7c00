package dev.junkfood.benchmarks.startup;

import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Samples;
import dev.junkfood.benchmarks.harness.Suite;
import dev.junkfood.benchmarks.server.ChildJvm;
import dev.junkfood.benchmarks.server.Server;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The {@code startup} suite: from launching the shop's jar on an empty folder until it says that it listens. */
public record StartupSuite(Effort effort, Report report) implements Suite {
    private static final String JAR = "examples/widget-shop/target/widget-shop.jar";

    @Override
    public List<Row> rows() {
        return List.of(new Row("shop-start-up", this::measure));
    }

    private void measure(String name) throws IOException, URISyntaxException {
        Path ownJar = Path.of(
                getClass().getProtectionDomain().getCodeSource().getLocation().toURI());
        Path jar = ownJar.resolveSibling("../../" + JAR).normalize();
        if (!Files.exists(jar)) {
            report.skipped(name, JAR + " is absent. Build it with mvn package.");
            return;
        }
        List<Double> millis = new ArrayList<>();
        for (int round = 0; round < effort.pick(1, 3, 9); round++) {
            millis.add(start(jar));
        }
        Samples samples = new Samples(millis);
        report.figure(
                name,
                samples.median(),
                "ms (" + Math.round(samples.percentile(0)) + " to " + Math.round(samples.percentile(100)) + ")");
    }

    private static double start(Path jar) throws IOException {
        Path folder = Files.createTempDirectory("junkfood-shop");
        ProcessBuilder command = ChildJvm.java("-jar", jar.toString()).directory(folder.toFile());
        // As a newcomer starts it, and never on someone's own database or webhook.
        command.environment()
                .keySet()
                .removeAll(Set.of(Server.VARIABLE, "HOST", "MONGO_PORT", "WEBHOOK_URL", "WEBHOOK_SECRET"));
        command.environment().put("DATA_DIR", folder.resolve("data").toString());
        command.environment().put("PORT", Integer.toString(freePort()));
        long start = System.nanoTime();
        try (ChildJvm shop = new ChildJvm(command)) {
            shop.awaitLine("listening on http://127.0.0.1:");
            return (System.nanoTime() - start) / 1e6;
        } finally {
            try (Stream<Path> files = Files.walk(folder)) {
                for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                    Files.delete(file);
                }
            }
        }
    }

    private static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }
}
