package dev.junkfood.shop;

import com.mongodb.ConnectionString;
import com.mongodb.MongoException;
import dev.junkfood.ceb.web.Webhook;
import dev.junkfood.settings.Settings;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;

/** The shop's variables, checked before anything starts. */
record Config(
        String host,
        int port,
        Optional<ConnectionString> mongodb,
        Path dataDir,
        int mongoPort,
        Optional<String> token,
        Optional<Webhook> webhook) {
    static Config of(Settings settings) {
        return new Config(
                text(settings, "host").orElse("127.0.0.1"),
                port(settings, "port"),
                text(settings, "mongodb_uri").map(Config::connectionString),
                Path.of(text(settings, "data_dir").orElse("data")),
                port(settings, "mongo_port"),
                text(settings, "shop_token"),
                text(settings, "webhook_url").map(url -> webhook(url, settings)));
    }

    private static Optional<String> text(Settings settings, String key) {
        return Optional.of(settings.getString(key, "").strip()).filter(text -> !text.isEmpty());
    }

    private static int port(Settings settings, String key) {
        int port = settings.getInt(key);
        if (port < 0 || port > 65_535) {
            throw new IllegalArgumentException(
                    key.toUpperCase(Locale.ROOT) + " is " + port + ", but must be from 0 to 65535.");
        }
        return port;
    }

    private static ConnectionString connectionString(String uri) {
        try {
            return new ConnectionString(uri);
        } catch (IllegalArgumentException | MongoException e) {
            // The driver's message may repeat the password.
            throw new IllegalArgumentException(
                    "MONGODB_URI is not a connection string that can be used. Write it like mongodb://127.0.0.1:27017/widget_shop.",
                    e);
        }
    }

    private static Webhook webhook(String url, Settings settings) {
        String secret = text(settings, "webhook_secret")
                .orElseThrow(() -> new IllegalArgumentException(
                        "WEBHOOK_URL is set, but WEBHOOK_SECRET is not. Set it to a whsec_ key."));
        try {
            return Webhook.builder(url, secret).source("/widget-shop").build();
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException("Check WEBHOOK_URL and WEBHOOK_SECRET. " + e.getMessage(), e);
        }
    }
}
