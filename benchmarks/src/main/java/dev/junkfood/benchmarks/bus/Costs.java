package dev.junkfood.benchmarks.bus;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.server.RoundTrips;
import dev.junkfood.benchmarks.server.Scratch;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.Bus;
import org.bson.Document;

/** What the server is asked to do and to keep. */
record Costs(Server server, Effort effort, Report report) {
    /** Round trips include the background work. Bytes are those of the documents, uncompressed and without indexes. */
    void ofACommand() {
        ofACommand("1", Side.OURS, 1);
        ofACommand("32", Side.OURS, Widgets.SENDERS);
        ofACommand("axon", Side.AXON, Widgets.SENDERS);
    }

    void ofAnIdleNode(String name) {
        RoundTrips trips = new RoundTrips();
        try (MongoClient client = counted(trips);
                Scratch scratch = Scratch.on(client);
                Bus bus = Widgets.on(scratch.database()).build()) {
            bus.subscribe("idle", event -> {});
            Load.pause(effort.millis(0, 1000, 3000));
            trips.take();
            long start = System.nanoTime();
            Load.pause(effort.millis(100, 1000, 5000));
            report.figure(name, trips.take() * 1e9 / (System.nanoTime() - start), "queries/s (one subscription)");
        }
    }

    private void ofACommand(String suffix, Side side, int senders) {
        RoundTrips trips = new RoundTrips();
        try (MongoClient client = counted(trips);
                Scratch scratch = Scratch.on(client);
                Sender sender = side.open(scratch.database())) {
            trips.take();
            long count = Load.lasting(senders, effort.millis(20, 700, 2000))
                    .run(number -> sender.send(WidgetCreateCommand.numbered(number)));
            sender.catchUp();
            report.figure("round-trips-" + suffix, (double) trips.take() / count, "a command");
            sender.checkStored(count);
            Number bytes =
                    scratch.database().runCommand(new Document("dbStats", 1)).get("dataSize", Number.class);
            report.figure("stored-bytes-" + suffix, bytes.doubleValue() / count, "a command");
        }
    }

    private MongoClient counted(RoundTrips trips) {
        return MongoClients.create(server.settings().addCommandListener(trips).build());
    }
}
