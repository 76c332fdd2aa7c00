package dev.junkfood.benchmarks.bus;

import com.mongodb.MongoClientSettings;
import com.mongodb.ServerAddress;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.connection.ClusterConnectionMode;
import com.mongodb.connection.ServerDescription;
import dev.junkfood.benchmarks.harness.Comparison;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Jmh;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Suite;
import dev.junkfood.benchmarks.harness.WarmUp;
import dev.junkfood.benchmarks.server.DelayProxy;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.widget.Widgets;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.bson.Document;
import org.jspecify.annotations.Nullable;

/** The {@code bus} suite. */
public final class BusSuite implements Suite {
    private static final int MANY = Widgets.SENDERS;
    private static final int MOST_ATTEMPTS = 5;

    private final Effort effort;
    private final Report report;
    private final Set<List<Object>> compiled = new HashSet<>();
    private @Nullable Server server;

    /** Starts nothing yet. */
    public BusSuite(Effort effort, Report report) {
        this.effort = effort;
        this.report = report;
    }

    @Override
    public List<Row> rows() {
        return List.of(
                new Row("app-32-vs-axon", name -> compare(name, "1.5", standalone(), Side.AXON, Work.APP, MANY)),
                new Row("app-1-vs-axon", name -> compare(name, "1", standalone(), Side.AXON, Work.APP, 1)),
                new Row(
                        "one-subject-32-vs-axon",
                        name -> compare(name, "1", standalone(), Side.AXON, Work.ONE_SUBJECT, MANY)),
                new Row("plain-32-vs-axon", name -> compare(name, "1", standalone(), Side.AXON, Work.PLAIN, MANY)),
                new Row("app-32-vs-insert", name -> compare(name, "0.5", standalone(), Side.INSERT, Work.APP, MANY)),
                new Row(
                        "plain-32-vs-insert",
                        name -> compare(name, "0.75", standalone(), Side.INSERT, Work.PLAIN, MANY)),
                new Row("queue-vs-jobrunr", this::queue),
                new Row("delay-1ms-app-32-vs-axon", this::delayed),
                new Row("send-latency", name -> latencies().ofSends(name)),
                new Row("delivery-latency", name -> latencies().ofDeliveries(name)),
                new Row("idle-delivery-latency", name -> latencies().ofDeliveriesToAnIdleBus(name)),
                new Row("idle-queries", name -> costs(standalone()).ofAnIdleNode(name)),
                new Row(
                        "cost",
                        name -> List.of(Side.OURS, Side.AXON)
                                .forEach(side -> List.of(1, MANY)
                                        .forEach(senders -> costs(standalone()).ofACommand(side, senders)))),
                new Row("ledger-ceiling", name -> costs(standalone()).ofTheLedger(name)),
                new Row("replica-set", this::replicaSet),
                new Row("replica-set-sustained", this::sustained),
                new Row(
                        "dispatch-vs-pipelinr",
                        name -> report.ratio(
                                name,
                                "1",
                                "PipelinR with Hibernate Validator",
                                Jmh.compare(Dispatch.INSTANCE, effort))));
    }

    @Override
    public void close() {
        if (server != null) {
            server.close();
            server = null;
        }
    }

    private void compare(String name, String target, Server on, Side peer, Work work, int senders) {
        report.ratio(
                name,
                target,
                peer.description,
                compare(on.client(), peer, work, Load.lasting(senders, effort.millis(20, 1500, 2000))));
    }

    private Comparison compare(MongoClient client, Side peer, Work work, Load load) {
        warm(client, Side.OURS, work);
        warm(client, peer, peer == Side.INSERT ? Work.PLAIN : work);
        return Comparison.alternate(
                effort.pick(1, 5, 9), () -> rate(client, Side.OURS, work, load), () -> rate(client, peer, work, load));
    }

    /** From the first send until the last command is done, which for us means in the ledger. */
    private void queue(String name) {
        if (!Server.isReal()) {
            report.skipped(name, "JobRunr needs a real server. Set MONGOD.");
            return;
        }
        MongoClient client = standalone().client();
        Load load = Load.of(MANY, effort.pick(20, 4000, 10_000));
        warm(client, Side.OURS, Work.QUEUED);
        warm(client, Side.JOBRUNR, Work.QUEUED);
        report.ratio(
                name,
                "2",
                Side.JOBRUNR.description,
                Comparison.alternate(
                        effort.pick(1, 3, 3),
                        () -> rate(client, Side.OURS, Work.QUEUED, load),
                        () -> rate(client, Side.JOBRUNR, Work.QUEUED, load)));
    }

    private void replicaSet(String name) {
        if (!Server.startsMongod()) {
            report.skipped(name, "it starts servers of its own. Set MONGOD, and not MONGODB_URI.");
            return;
        }
        close();
        try (Server set = Server.replicaSet()) {
            compare(name + "-app-32-vs-axon", "", set, Side.AXON, Work.APP, MANY);
            compare(name + "-app-1-vs-axon", "", set, Side.AXON, Work.APP, 1);
            List.of(Side.OURS, Side.AXON).forEach(costs(set)::inTheOplog);
            costs(set).ofTheLedger(name + "-ledger-ceiling");
        }
    }

    /** A replica set keeps deleted rows in its indexes for five minutes, and the short runs end before that costs anything. */
    private void sustained(String name) {
        if (!Server.startsMongod() || effort == Effort.QUICK) {
            report.skipped(name, "it takes six minutes on servers of its own. Set MONGOD, and run it without --quick.");
            return;
        }
        close();
        try (Server set = Server.replicaSet()) {
            warm(set.client(), Side.OURS, Work.APP);
            try (Run run = new Run(set.client(), Side.OURS, Work.APP, effort)) {
                for (int minute = 1; minute <= effort.pick(1, 0, 6); minute++) {
                    report.figure(
                            name + "-minute-" + minute,
                            run.rate(Load.lasting(MANY, effort.millis(20, 0, 60_000))),
                            "commands/s");
                }
            }
        }
    }

    private void delayed(String name) throws IOException {
        Server direct = standalone();
        MongoClientSettings settings = direct.settings().build();
        if (settings.getSslSettings().isEnabled()
                || settings.getClusterSettings().getSrvHost() != null) {
            report.skipped(name, "the proxy cannot stand in for a server that is reached by TLS or SRV.");
            return;
        }
        direct.client().getDatabase("admin").runCommand(new Document("ping", 1));
        ServerAddress primary = direct.client().getClusterDescription().getServerDescriptions().stream()
                .filter(ServerDescription::isPrimary)
                .findFirst()
                .orElseThrow()
                .getAddress();
        try (DelayProxy proxy = new DelayProxy(primary, Duration.ofMillis(1));
                MongoClient client = MongoClients.create(direct.settings()
                        .applyToClusterSettings(cluster ->
                                cluster.hosts(List.of(proxy.address())).mode(ClusterConnectionMode.SINGLE))
                        .build())) {
            report.ratio(
                    name,
                    "",
                    Side.AXON.description,
                    compare(client, Side.AXON, Work.APP, Load.lasting(MANY, effort.millis(20, 1000, 2000))));
        }
    }

    private double rate(MongoClient client, Side side, Work work, Load load) {
        for (int attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
            try (Run run = new Run(client, side, work, effort)) {
                double rate = run.rate(load);
                if (run.missedEvents() == 0) {
                    return rate;
                }
                report.figure("missed-events-" + side, (double) run.missedEvents(), "in a run, which was repeated");
            }
        }
        throw new IllegalStateException(
                side.description + " missed events in every run. Use a machine that is less busy.");
    }

    /** Each side is warmed in the same way, once for each kind of work. */
    private void warm(MongoClient client, Side side, Work work) {
        if (compiled.add(List.of(side, work))) {
            Load load = work == Work.QUEUED ? Load.of(MANY, 3000) : Load.lasting(MANY, Duration.ofSeconds(2));
            WarmUp.untilCompiled(
                    effort.millis(0, work == Work.APP ? 35_000 : 10_000, 60_000), () -> rate(client, side, work, load));
        }
    }

    private Latencies latencies() {
        return new Latencies(standalone(), effort, report);
    }

    private Costs costs(Server on) {
        return new Costs(on, effort, report);
    }

    private Server standalone() {
        if (server == null) {
            server = new Server(2048);
        }
        return server;
    }
}
