package dev.junkfood.benchmarks.memory;

import static java.util.Objects.requireNonNull;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The process with the small heap: it sends, verifies, exports, and verifies the export. */
public final class SmallHeap {
    private static final int STAGES = 10;
    private static final double MEGABYTE = 1 << 20;
    private static final int ALLOWED_GROWTH_MEGABYTES = 8;

    private SmallHeap() {}

    /** Takes a database's name, a number of commands and a file for the export. */
    public static void main(String[] args) throws IOException {
        int commands = Integer.parseInt(args[1]);
        Path export = Path.of(args[2]);
        figure("heap-limit", Runtime.getRuntime().maxMemory() / MEGABYTE, "MB");
        try (MongoClient client = MongoClients.create(requireNonNull(System.getenv(Server.VARIABLE)));
                Bus bus = Widgets.on(client.getDatabase(args[0])).build()) {
            send(bus, commands);

            long start = System.nanoTime();
            check(bus.audit().verify(), commands);
            start = speed("verify", commands, start);

            try (OutputStream out = Files.newOutputStream(export)) {
                bus.audit().export(ExportFormat.JSONL, out);
            }
            start = speed("export", commands, start);

            try (InputStream in = Files.newInputStream(export)) {
                check(AuditLog.verifyExport(in, VerifyOptions.defaults()), commands);
            }
            speed("verify-export", commands, start);
        }
    }

    /** Every subject is new, so a cache with no bound would show. */
    private static void send(Bus bus, int commands) {
        List<Double> live = new ArrayList<>();
        for (int stage = 0; stage < STAGES; stage++) {
            String prefix = stage + "/";
            Load.of(Widgets.SENDERS, commands / STAGES)
                    .run(number -> Widgets.perform(bus, Widgets.mixed(number, prefix, commands)));
            System.gc();
            live.add(ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / MEGABYTE);
        }
        Check.count("sequenced events", commands, bus.audit().lastPosition());
        double halfway = live.get(STAGES / 2 - 1);
        double end = live.get(STAGES - 1);
        Check.that(end - halfway < ALLOWED_GROWTH_MEGABYTES, "The live heap kept growing, in MB: " + live + ".");
        figure("sent", commands, "commands");
        figure("live-heap-halfway", halfway, "MB");
        figure("live-heap-end", end, "MB");
        figure("live-heap-most", Collections.max(live), "MB");
    }

    private static void check(Verification verification, int commands) {
        Check.count("problems", 0, verification.problemCount());
        Check.count("verified records", 2L * commands, verification.records());
    }

    private static long speed(String name, int commands, long start) {
        long now = System.nanoTime();
        figure(name, 2e9 * commands / (now - start), "records/s");
        return now;
    }

    private static void figure(String name, double value, String unit) {
        System.out.println("figure " + name + " " + value + " " + unit);
    }
}
