package dev.junkfood.ceb.spring.internal.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.bson.UuidRepresentation;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;

/** Spring Boot's own properties for MongoDB, whose prefix changed in version 4. */
final class BootMongoProperties {
    private static final boolean BOOT_3 = ClassUtils.isPresent(
            "org.springframework.boot.autoconfigure.mongo.MongoAutoConfiguration",
            BootMongoProperties.class.getClassLoader());
    static final String PREFIX = BOOT_3 ? "spring.data.mongodb." : "spring.mongodb.";
    private static final String OTHER_PREFIX = BOOT_3 ? "spring.mongodb." : "spring.data.mongodb.";

    /** The package of Spring Boot's own classes for MongoDB. Version 4 has them in a module that may be absent. */
    static final String PACKAGE = BOOT_3
            ? "org.springframework.boot.autoconfigure.mongo."
            : "org.springframework.boot.mongodb.autoconfigure.";

    private static final List<String> OF_SERVER = List.of("uri", "host", "port", "username", "replica-set-name");

    private final Binder binder;

    BootMongoProperties(Environment environment) {
        binder = Binder.get(environment);
    }

    boolean nameAServer() {
        return OF_SERVER.stream().anyMatch(name -> text(name).isPresent());
    }

    /** Spring Boot ignores the other version's names, and the log would then go to a server that nobody meant. */
    void refuseOtherVersionsNames() {
        for (String name : nameAServer()
                ? List.of("database")
                : Stream.concat(OF_SERVER.stream(), Stream.of("database")).toList()) {
            if (read(OTHER_PREFIX + name).isPresent() && text(name).isEmpty()) {
                throw new SetupException(
                        OTHER_PREFIX + name + " is set, and this version of Spring Boot does not read it.",
                        "Rename it to " + PREFIX + name + ".");
            }
        }
    }

    Optional<String> database() {
        return text("database")
                .or(() -> text("uri").map(uri -> connectionString().getDatabase()));
    }

    /** Reads the properties as Spring Boot's MongoDB module does, for an application that does not have that module. */
    MongoClientSettings settings() {
        if (text("ssl.bundle").isPresent()) {
            throw new SetupException(
                    PREFIX + "ssl.bundle needs Spring Boot's own MongoDB module.",
                    "Add the dependency spring-boot-starter-mongodb.");
        }
        MongoClientSettings.Builder settings = MongoClientSettings.builder();
        binder.bind(PREFIX + "representation.uuid", UuidRepresentation.class).ifBound(settings::uuidRepresentation);
        settings.applyConnectionString(connectionString());
        if (binder.bind(PREFIX + "ssl.enabled", Boolean.class).orElseGet(() -> false)) {
            settings.applyToSslSettings(ssl -> ssl.enabled(true));
        }
        return settings.build();
    }

    private ConnectionString connectionString() {
        return SetupException.naming(
                PREFIX + (text("uri").isPresent() ? "uri" : "host"),
                () -> new ConnectionString(text("uri").orElseGet(this::uriFromParts)));
    }

    private String uriFromParts() {
        List<String> hosts = new ArrayList<>(List.of(text("host").orElse("localhost")
                + text("port").map(port -> ":" + port).orElse("")));
        binder.bind(PREFIX + "additional-hosts", Bindable.listOf(String.class)).ifBound(hosts::addAll);
        List<String> options = new ArrayList<>();
        text("username")
                .flatMap(user -> text("authentication-database"))
                .ifPresent(source -> options.add("authSource=" + encoded(source)));
        text("replica-set-name").ifPresent(name -> options.add("replicaSet=" + encoded(name)));
        return text("protocol").orElse("mongodb") + "://"
                + text("username")
                        .map(user ->
                                encoded(user) + ":" + encoded(text("password").orElse("")) + "@")
                        .orElse("")
                + String.join(",", hosts) + "/" + encoded(text("database").orElse("test"))
                + (options.isEmpty() ? "" : "?" + String.join("&", options));
    }

    private Optional<String> text(String name) {
        return read(PREFIX + name);
    }

    private Optional<String> read(String property) {
        return Optional.of(binder.bind(property, String.class).orElseGet(() -> ""))
                .filter(value -> !value.isBlank());
    }

    private static String encoded(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
