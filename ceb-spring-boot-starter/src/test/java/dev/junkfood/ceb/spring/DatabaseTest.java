package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import org.bson.Document;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.data.mongodb.MongoDatabaseFactory;
import org.springframework.data.mongodb.core.SimpleMongoClientDatabaseFactory;
import org.springframework.util.ClassUtils;

/** Where the log goes. Every server here is the test's own. */
class DatabaseTest {
    private final EmbeddedMongo server = EmbeddedMongo.inMemory();
    private final MongoClient client = MongoClients.create(server.uri());

    @AfterEach
    void stop() {
        client.close();
        server.close();
    }

    /** Lets Spring Boot make the client, in a version that has MongoDB's auto-configuration. */
    private static SpringApplicationBuilder app() {
        String boots = "org.springframework.boot.autoconfigure.mongo.MongoAutoConfiguration";
        return ClassUtils.isPresent(boots, null)
                ? Apps.builder(Jobs.class, WithBoot3Client.class).web(WebApplicationType.NONE)
                : Apps.plain(Jobs.class);
    }

    @EnableAutoConfiguration
    static class WithBoot3Client {}

    @Test
    void aUriNamesTheServerAndTheDatabase() {
        assertStoredIn("shop", "events", app(), "--" + Apps.MONGO + "uri=" + server.uri() + "/shop");
    }

    @Test
    void soDoAHostAPortAndADatabase() {
        assertStoredIn(
                "parts",
                "events",
                app(),
                "--" + Apps.MONGO + "host=127.0.0.1",
                "--" + Apps.MONGO + "port=" + server.port(),
                "--" + Apps.MONGO + "database=parts");
    }

    @Test
    void theApplicationsClientIsUsedWithTheLogsOwnDatabaseAndPrefix() {
        assertStoredIn(
                "log",
                "bank_events",
                withBean(MongoClient.class, MongoClients.create(server.uri())),
                "--ceb.mongo.database=log",
                "--ceb.mongo.collection-prefix=bank_");
    }

    @Test
    void soIsItsDatabaseOrItsFactoryOfSpringData() {
        assertStoredIn("own", "events", withBean(MongoDatabase.class, client.getDatabase("own")));
        assertStoredIn(
                "data",
                "events",
                withBean(MongoDatabaseFactory.class, new SimpleMongoClientDatabaseFactory(client, "data")));
    }

    @Test
    void thePropertyOfTheOtherVersionOfSpringBootIsRefused() {
        String other = Apps.MONGO.contains("data") ? "spring.mongodb.uri" : "spring.data.mongodb.uri";

        assertThat(Apps.refusal(Apps.plain(Jobs.class), "--" + other + "=" + server.uri()))
                .contains(other + " is set", "Rename it to " + Apps.MONGO + "uri");
    }

    @Test
    void aServerThatDoesNotAnswerStopsStartUp() throws IOException {
        try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
            assertThat(Apps.refusal(
                            withBean(
                                    MongoClient.class,
                                    MongoClients.create("mongodb://127.0.0.1:" + silent.getLocalPort())),
                            "--ceb.mongo.timeout=100ms"))
                    .contains("cannot reach MongoDB", Apps.MONGO + "uri", "mongo-embedded");
        }
    }

    @Test
    void theEmbeddedServerKeepsTheLogInItsFolder(@TempDir Path folder) {
        String[] onFolder = {"--ceb.embedded.in-memory=false", "--ceb.embedded.folder=" + folder};
        String id;
        try (ConfigurableApplicationContext first = Apps.plain(Jobs.class).run(onFolder)) {
            id = Jobs.send(first).id();
            assertThat(Apps.refusal(Apps.plain(Jobs.class), onFolder)).contains("ceb.embedded.folder");
        }

        try (ConfigurableApplicationContext second = Apps.plain(Jobs.class).run(onFolder)) {
            assertThat(second.getBean(Bus.class).audit().command(id)).isPresent();
        }
    }

    @Test
    void withTheApplicationsOwnBusNoServerStarts() {
        try (Bus own = Bus.builder(new InMemoryStore()).build();
                ConfigurableApplicationContext app = withBean(Bus.class, own).run()) {
            assertThat(app.getBean(Bus.class)).isSameAs(own);
            assertThat(app.getBeanFactory().getSingletonNames()).doesNotContain("cebEmbeddedMongo", "cebStore");
        }
    }

    private static <T> SpringApplicationBuilder withBean(Class<T> type, T bean) {
        return Apps.plain(Jobs.class)
                .initializers((GenericApplicationContext context) -> context.registerBean(type, () -> bean));
    }

    private void assertStoredIn(
            String database, String collection, SpringApplicationBuilder builder, String... arguments) {
        try (ConfigurableApplicationContext app = builder.run(arguments)) {
            Jobs.send(app);
            assertThat(app.getBeanNamesForType(EmbeddedMongo.class)).isEmpty();
        }
        assertThat(client.getDatabase(database).getCollection(collection).countDocuments(new Document("_type", "done")))
                .isOne();
    }
}
