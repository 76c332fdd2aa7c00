package dev.junkfood.ceb.mongo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.MongoCommandException;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.test.StoreContract;
import dev.junkfood.testservers.Mongod;
import dev.junkfood.testservers.NeedsMongod;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.bson.Document;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/** The contract on a server with authentication, as a user with the role that docs/storage.md prints and no other. */
@NeedsMongod
class TightRoleTest extends StoreContract {
    private static final Duration TIMEOUT = Duration.ofSeconds(30);
    private static final Deque<Runnable> STOPS = new ArrayDeque<>();

    private static Mongod server;
    private static MongoDatabase asOwner;
    private static MongoDatabase asApplication;

    @BeforeAll
    static void startWithUsers() throws IOException {
        server = Mongod.start("--auth");
        STOPS.push(server::close);
        server.admin("{createUser: 'owner', pwd: 'secret', roles: ['root']}");
        asOwner = signIn("owner:secret", "admin");
        asOwner.runCommand(documentedRole("storage.md"));
        asOwner.runCommand(Document.parse("{createUser: 'application', pwd: 'secret', roles: ['ceb']}"));
        asApplication = signIn("application:secret", "shop");
        asOwner.runCommand(documentedRole("erasure.md"));
        builder(asOwner).open().erasable().orElseThrow().indexPeople();
    }

    /** Only the tests of erasure get the role for it. */
    @BeforeEach
    void chooseRoles(TestInfo test) {
        boolean erases = test.getTestClass().orElseThrow().getSimpleName().equals("Erasures");
        asOwner.runCommand(Document.parse("{" + (erases ? "grantRolesToUser" : "revokeRolesFromUser")
                + ": 'application', roles: ['ceb_erase']}"));
    }

    @AfterAll
    static void stop() {
        STOPS.forEach(Runnable::run);
    }

    @Override
    protected Store newStore() {
        TestServer.empty(asOwner);
        return builder(asApplication).open();
    }

    @Test
    void theApplicationCanNeitherEditNorDeleteTheTrail() {
        for (String name : List.of("commands", "events", "ledger")) {
            assertUnauthorized(() ->
                    asApplication.getCollection(name).updateMany(new Document(), Document.parse("{$set: {a: 1}}")));
            assertUnauthorized(() -> asApplication.getCollection(name).deleteMany(new Document()));
            assertUnauthorized(() -> asApplication.getCollection(name).drop());
        }
    }

    @Test
    void theApplicationWritesTimeSummariesAndReadsPastOneBatch() {
        SyntheticLog log = new SyntheticLog(SyntheticLog.Clocks.STEADY, 12_000);
        Store store = newStore();

        log.copy(store, 0, 12_000);

        assertThat(asOwner.getCollection("meta").countDocuments()).isEqualTo(12);
        assertThat(store.ledger()
                        .query(log.query(AuditQuery.all().from(Instant.EPOCH).limit(10_000))))
                .hasSize(10_000);
    }

    @Test
    void anErasureWithoutItsRoleIsRefusedBeforeAnythingIsRecorded() {
        try (Bus bus = Bus.builder(newStore()).build()) {
            assertThatThrownBy(() -> bus.audit().erase("c1", "user:7", "asked"))
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContainingAll("shop.commands", "Grant it \"update\"");
            assertThat(bus.queue().size()).isZero();
            assertThat(bus.audit().head()).startsWith("0");
        }
    }

    @Test
    void aMissingIndexIsExplainedToTheApplication() {
        asOwner.getCollection("events").dropIndex("created_at_1");
        try {
            assertThatThrownBy(this::newStore)
                    .isInstanceOf(IllegalStateException.class)
                    .hasMessageContainingAll("shop.events", "once as a user who may");
        } finally {
            builder(asOwner).open();
        }
    }

    @Test
    void aUserWhoMayOnlyFindCanVerify() {
        asOwner.runCommand(Document.parse("""
                {createRole: 'finder', roles: [], privileges: [{resource: {db: 'shop', collection: ''}, actions: ['find']}]}"""));
        asOwner.runCommand(Document.parse("{createUser: 'auditor', pwd: 'secret', roles: ['finder']}"));
        newStore();
        try (Bus bus = Shop.builder(asApplication).build()) {
            Shop.sell(bus, "a", "b");
        }

        AuditLog audit =
                AuditLog.readOnly(builder(signIn("auditor:secret", "shop")).openForReading());

        assertThat(audit.verify().problems()).isEmpty();
        assertThat(audit.lastPosition()).isEqualTo(2);
    }

    @Test
    void aWrongPasswordIsExplained() {
        assertThatThrownBy(() -> builder(signIn("application:wrong", "shop")).open())
                .isInstanceOf(StoreUnavailableException.class)
                .hasMessageContaining("Check the credentials");
    }

    private static Document documentedRole(String file) throws IOException {
        String page = Files.readString(Path.of("../docs", file));
        int start = page.indexOf("{createRole:");
        return Document.parse(page.substring(start, page.indexOf(")\n```", start)));
    }

    private static MongoDatabase signIn(String credentials, String source) {
        MongoClient client = MongoClients.create("mongodb://" + credentials + "@" + server.address() + "/" + source);
        STOPS.push(client::close);
        return client.getDatabase("shop");
    }

    private static MongoStore.Builder builder(MongoDatabase database) {
        return MongoStore.builder(database).timeout(TIMEOUT);
    }

    private static void assertUnauthorized(Runnable action) {
        assertThatThrownBy(action::run)
                .isInstanceOfSatisfying(
                        MongoCommandException.class,
                        refusal -> assertThat(refusal.getCode()).isEqualTo(13));
    }
}
