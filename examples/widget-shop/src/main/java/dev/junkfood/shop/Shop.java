package dev.junkfood.shop;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import dev.junkfood.settings.Settings;
import dev.junkfood.shop.web.Routes;
import dev.junkfood.shop.widgets.Catalog;
import dev.junkfood.shop.widgets.Widgets;
import dev.junkfood.web.App;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.GracefulHandler;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A running shop. It starts its parts in order, and stops them in reverse. */
final class Shop implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Shop.class);
    private static final Duration GRACE = Duration.ofSeconds(4);

    private final Deque<AutoCloseable> started = new ArrayDeque<>();
    private final Server server = new Server();

    synchronized void start(Settings settings) throws Exception {
        Config config = Config.of(settings);
        ServerConnector connector = bind(config.host(), config.port());
        MongoDatabase database = connect(config);
        // A short lease, so that what a killed shop held is free before a sender gives up waiting for it.
        Bus bus = Widgets.register(Bus.builder(open(database, config)), settings)
                .lease(Duration.ofSeconds(5))
                .closeWait(GRACE)
                .build();
        started.push(bus);
        Catalog catalog = new Catalog(bus, database);
        RetryPolicy soon = new RetryPolicy(1, Duration.ofMillis(200), Duration.ofSeconds(5));
        config.webhook()
                .ifPresent(webhook -> bus.subscribeToRecords(
                        "webhook", SubscriptionOptions.defaults().withRetries(soon), webhook));

        serve(Routes.of(bus, catalog, config.token().orElseGet(Shop::newToken)));
        String host = config.host().contains(":") ? "[" + config.host() + "]" : config.host();
        System.out.println("listening on http://" + host + ":" + connector.getLocalPort());
    }

    void join() throws InterruptedException {
        server.join();
    }

    @Override
    public synchronized void close() {
        while (!started.isEmpty()) {
            try {
                started.pop().close();
            } catch (Exception e) {
                LOG.warn("A part of the shop did not stop cleanly.", e);
            }
        }
    }

    /** The port comes first, so that a start that cannot succeed leaves the data alone. */
    private ServerConnector bind(String host, int port) {
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        ServerConnector connector = new ServerConnector(server, new HttpConnectionFactory(http));
        connector.setHost(host);
        connector.setPort(port);
        connector.setAcceptQueueSize(1024);
        server.addConnector(connector);
        try {
            connector.open();
        } catch (IOException e) {
            String cause = e.getCause() instanceof IOException refusal ? refusal.getMessage() : "Unknown host";
            throw new IllegalStateException(
                    "Cannot listen on " + host + ":" + port + ": " + cause + ". Set another PORT or HOST.", e);
        }
        return connector;
    }

    private MongoDatabase connect(Config config) {
        ConnectionString uri = config.mongodb().orElseGet(() -> {
            EmbeddedMongo embedded = EmbeddedMongo.onFolder(config.dataDir(), config.mongoPort());
            started.push(embedded);
            return new ConnectionString(embedded.uri());
        });
        // The driver then gives up on a primary that hangs before the election ends. The URI's own options win.
        MongoClient client = MongoClients.create(MongoClientSettings.builder()
                .applyToServerSettings(monitor -> monitor.heartbeatFrequency(2, TimeUnit.SECONDS))
                .applyToSocketSettings(socket -> socket.connectTimeout(3, TimeUnit.SECONDS))
                .applyConnectionString(uri)
                .build());
        started.push(client);
        return client.getDatabase(Objects.requireNonNullElse(uri.getDatabase(), "widget_shop"));
    }

    private static MongoStore open(MongoDatabase database, Config config) {
        try {
            return MongoStore.open(database);
        } catch (StoreUnavailableException e) {
            String where = config.mongodb()
                    .map(uri -> " MONGODB_URI names " + String.join(", ", uri.getHosts()) + ".")
                    .orElse("");
            throw new IllegalStateException(e.getMessage() + where, e);
        }
    }

    private void serve(App app) throws Exception {
        ServletContextHandler context = new ServletContextHandler();
        context.addServlet(app.toServlet(), "/*");
        server.setHandler(new GracefulHandler(context));
        server.setStopTimeout(GRACE.toMillis());
        started.push(server::stop);
        server.start();
    }

    private static String newToken() {
        String token = UUID.randomUUID().toString();
        System.out.println("SHOP_TOKEN=" + token);
        return token;
    }
}
