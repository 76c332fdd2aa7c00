package dev.junkfood.benchmarks.bus;

import static java.util.Objects.requireNonNull;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoCollection;
import com.mongodb.client.model.Filters;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Samples;
import dev.junkfood.benchmarks.server.RoundTrips;
import dev.junkfood.benchmarks.server.Scratch;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.SendOptions;
import java.util.ArrayList;
import java.util.List;
import org.bson.Document;
import org.bson.RawBsonDocument;

/** What the server is asked to do and to keep. */
record Costs(Server server, Effort effort, Report report) {
    /** Round trips include the background work. Documents count uncompressed, and indexes as they are on disk. */
    void ofACommand(Side side, int senders) {
        RoundTrips trips = new RoundTrips();
        String suffix = side + "-" + senders;
        try (MongoClient client = counted(trips);
                Run run = new Run(client, side, Work.APP, effort)) {
            Load load = Load.of(senders, senders == 1 ? effort.pick(5, 1000, 3000) : effort.pick(40, 10_000, 50_000));
            trips.take();
            run.rate(load);
            report.figure("round-trips-" + suffix, (double) trips.take() / load.most(), "a command");
            if (senders > 1 && Server.isReal()) {
                client.getDatabase("admin").runCommand(new Document("fsync", 1));
                Document sizes = run.database().runCommand(new Document("dbStats", 1));
                report.figure(
                        "document-bytes-" + side,
                        sizes.get("dataSize", Number.class).doubleValue() / run.sent(),
                        "a command");
                report.figure(
                        "index-bytes-" + side,
                        sizes.get("indexSize", Number.class).doubleValue() / run.sent(),
                        "a command");
            }
        }
    }

    /** For a replica set. The oplog drops its oldest entries once it is full, so this adds up the new ones. */
    void inTheOplog(Side side) {
        MongoCollection<Document> oplog = server.client().getDatabase("local").getCollection("oplog.rs");
        try (Run run = new Run(server.client(), side, Work.APP, effort)) {
            Load load = Load.of(Widgets.SENDERS, effort.pick(40, 3000, 10_000));
            Object before = requireNonNull(
                            oplog.find().sort(new Document("$natural", -1)).first())
                    .get("ts");
            run.rate(load);
            long bytes = oplog
                    .find(Filters.gt("ts", before), RawBsonDocument.class)
                    .map(entry -> entry.getByteBuffer().remaining())
                    .into(new ArrayList<>())
                    .stream()
                    .mapToLong(Integer::longValue)
                    .sum();
            report.figure("oplog-bytes-" + side, (double) bytes / load.most(), "a command");
        }
    }

    /** How fast one sequencer works when it has nothing to wait for: no number of nodes can send faster. */
    void ofTheLedger(String name) {
        Load load = Load.of(Widgets.SENDERS, effort.pick(40, 4000, 4000));
        List<Double> rates = new ArrayList<>();
        try (Scratch scratch = Scratch.on(server.client());
                Bus bus = Widgets.on(scratch.database()).steppedByHand().build()) {
            for (int round = 1; round <= effort.pick(1, 3, 9); round++) {
                load.run(number -> bus.sendCommand(Work.APP.onSubject(number), SendOptions.from(Work.ORIGIN)));
                long start = System.nanoTime();
                Check.count("sequenced events", round * load.most(), bus.audit().lastPosition());
                rates.add(load.most() * 1e9 / (System.nanoTime() - start));
            }
        }
        report.figure(name, new Samples(rates).median(), "commands/s");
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

    private MongoClient counted(RoundTrips trips) {
        return MongoClients.create(server.settings().addCommandListener(trips).build());
    }
}
