package dev.junkfood.benchmarks.memory;

import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Suite;
import dev.junkfood.benchmarks.server.ChildJvm;
import dev.junkfood.benchmarks.server.Scratch;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.widget.Widgets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The {@code memory} suite: it fails if a process with a heap of 128 MB runs out of it, or keeps more as it goes. */
public record MemorySuite(Effort effort, Report report) implements Suite {
    @Override
    public List<Row> rows() {
        return List.of(new Row("heap-128m", name -> measure()));
    }

    private void measure() throws IOException {
        int commands = effort.pick(200, 100_000, 1_000_000);
        Path export = Files.createTempFile("junkfood-export", ".jsonl");
        // The embedded server keeps every record and index in its heap.
        try (Server server = new Server(512 + commands / 200);
                Scratch scratch = Scratch.on(server.client())) {
            ProcessBuilder command = ChildJvm.running(
                    SmallHeap.class, 128, scratch.database().getName(), Integer.toString(commands), export.toString());
            command.environment().put(Server.VARIABLE, server.uri());
            try (ChildJvm child = new ChildJvm(command)) {
                for (String line : child.awaitSuccess()) {
                    String[] words = line.split(" ", 4);
                    if (words[0].equals("figure")) {
                        report.figure(words[1], Double.parseDouble(words[2]), words[3]);
                    }
                }
            }
            Widgets.checkStored(scratch.database(), commands);
        } finally {
            Files.delete(export);
        }
    }
}
