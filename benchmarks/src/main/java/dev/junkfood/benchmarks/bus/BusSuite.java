package dev.junkfood.benchmarks.bus;

import com.mongodb.MongoClientSettings;
import com.mongodb.ServerAddress;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.connection.ClusterConnectionMode;
import com.mongodb.connection.ServerDescription;
import dev.junkfood.benchmarks.harness.Check;
import dev.junkfood.benchmarks.harness.Comparison;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Jmh;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Samples;
import dev.junkfood.benchmarks.harness.Suite;
import dev.junkfood.benchmarks.harness.WarmUp;
import dev.junkfood.benchmarks.server.DelayProxy;
import dev.junkfood.benchmarks.server.Scratch;
import dev.junkfood.benchmarks.server.Server;
import dev.junkfood.benchmarks.widget.WidgetCreateCommand;
import dev.junkfood.benchmarks.widget.Widgets;
import dev.junkfood.ceb.Bus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** The {@code bus} suite. */
public final class BusSuite implements Suite {
    private static final int MANY = Widgets.SENDERS;

    private final Effort effort;
    private final Report report;
    private @Nullable Server server;

    /** Starts nothing yet. */
    public BusSuite(Effort effort, Report report) {
        this.effort = effort;
        this.report = report;
    }

    @Override
    public List<Row> rows() {
        return List.of(
                new Row("mongo-32-vs-axon", name -> onMongo(name, "3", Side.AXON, MANY)),
                new Row("mongo-32-vs-axon-events", name -> onMongo(name, "1", Side.AXON_EVENTS, MANY)),
                new Row("mongo-32-vs-insert", name -> onMongo(name, "0.6", Side.INSERT, MANY)),
                new Row("mongo-1-vs-axon", name -> onMongo(name, "1.3", Side.AXON, 1)),
                new Row("delay-1ms-32-vs-axon", this::delayed),
                new Row("send-latency", name -> latencies().ofSends(name)),
                new Row("delivery-latency", name -> latencies().ofDeliveries(name)),
                new Row("idle-delivery-latency", name -> latencies().ofDeliveriesToAnIdleBus(name)),
                new Row("idle-queries", name -> costs().ofAnIdleNode(name)),
                new Row("cost", name -> costs().ofACommand()),
                new Row("queued", this::queued),
                new Row("memory-vs-axon", this::inMemory),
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
        }
    }

    private void onMongo(String name, String target, Side peer, int senders) {
        report.ratio(name, target, peer.description(), compare(warmed().client(), peer, senders));
    }

    private void delayed(String name) throws IOException {
        Server direct = warmed();
        MongoClientSettings settings = direct.settings().build();
        if (settings.getSslSettings().isEnabled()
                || settings.getClusterSettings().getSrvHost() != null) {
            report.skipped(name, "the proxy cannot stand in for a server that is reached by TLS or SRV.");
            return;
        }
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
            report.ratio(name, "", Side.AXON.description(), compare(client, Side.AXON, MANY));
        }
    }

    private Comparison compare(MongoClient client, Side peer, int senders) {
        Load load = Load.lasting(senders, effort.millis(20, 450, 1000));
        DoubleSupplier ours = () -> Side.OURS.rate(client, load);
        DoubleSupplier theirs = () -> peer.rate(client, load);
        // Another number of senders, or a delay, leads through code that is not compiled yet.
        WarmUp.untilCompiled(effort.millis(0, 500, 20_000), () -> Comparison.alternate(1, ours, theirs));
        return Comparison.alternate(effort.pick(1, 5, 15), ours, theirs);
    }

    private void inMemory(String name) {
        report.ratio(name, "3", "Axon keeping command, event and outcome; 32 senders", InMemory.compare(effort));
    }

    /** From the first send until the last command's event is in the ledger, with the default number of workers. */
    private void queued(String name) {
        Load load = Load.of(MANY, effort.pick(20, 400, 5000));
        List<Double> rates = new ArrayList<>();
        for (int round = 0; round < effort.pick(1, 3, 5); round++) {
            try (Scratch scratch = Scratch.on(warmed().client());
                    Bus bus = Widgets.on(scratch.database()).delayAll().build()) {
                rates.add(load.rate(number -> bus.sendCommand(WidgetCreateCommand.numbered(number)), count -> {
                    long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
                    while (bus.audit().lastPosition() < count) {
                        Check.that(System.nanoTime() - deadline < 0, "The queue did not empty within a minute.");
                        Load.pause(Duration.ofMillis(20));
                    }
                }));
                Widgets.checkStored(scratch.database(), load.most());
            }
        }
        report.figure(name, new Samples(rates).median(), "commands/s");
    }

    private Latencies latencies() {
        return new Latencies(warmed(), effort, report);
    }

    private Costs costs() {
        return new Costs(warmed(), effort, report);
    }

    /** Returns the server, once every side's code has been compiled. */
    private Server warmed() {
        if (server == null) {
            server = new Server(2048);
            // One sender leaves a core to the compiler. The sides share the driver's code, so they end by taking turns.
            warm(server, 13, 1, Side.AXON);
            warm(server, 7, 1, Side.OURS);
            warm(server, 12, MANY, Side.OURS);
            warm(server, 14, MANY, Side.AXON, Side.OURS, Side.AXON_EVENTS, Side.OURS, Side.INSERT);
        }
        return server;
    }

    private void warm(Server on, int quickSeconds, int senders, Side... sides) {
        Load load = Load.lasting(senders, Duration.ofMillis(500));
        WarmUp.untilCompiled(
                Duration.ofSeconds((long) quickSeconds * effort.pick(0, 1, 4)),
                () -> List.of(sides).forEach(side -> side.rate(on.client(), load)));
    }
}
