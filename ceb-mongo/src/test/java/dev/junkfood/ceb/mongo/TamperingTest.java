package dev.junkfood.ceb.mongo;

import static com.mongodb.client.model.Filters.eq;
import static com.mongodb.client.model.Filters.gte;
import static com.mongodb.client.model.Updates.set;
import static com.mongodb.client.model.Updates.unset;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.client.MongoCollection;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.store.EventRecord;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bson.Document;
import org.bson.conversions.Bson;
import org.bson.json.JsonMode;
import org.bson.json.JsonWriterSettings;
import org.bson.types.Decimal128;
import org.bson.types.ObjectId;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Guarantee 8: someone edits the database as a shell would. */
class TamperingTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static final byte[] FIRST_KEY = "1".repeat(32).getBytes(UTF_8);
    private static final byte[] SECOND_KEY = "2".repeat(32).getBytes(UTF_8);
    private static final SigningKeys KEYS = SigningKeys.of("first", FIRST_KEY);

    private final MongoDatabase database = SERVER.newDatabase();

    static Stream<Bson> changes() {
        return Stream.of(
                set("data.name", "other"),
                set("data.price", Decimal128.parse("12.5")),
                set("data.price", 12.5),
                set("data.price", "12.50"),
                set("data.price", Decimal128.NaN),
                set("data.extra", null),
                set("data.name", Instant.EPOCH),
                set("data", "gone"),
                set("origin", "user:8"),
                set("origin", new ObjectId()),
                set("extra", true),
                set("created_at", Instant.EPOCH),
                unset("origin"),
                unset("_type"));
    }

    @ParameterizedTest
    @MethodSource("changes")
    void aChangedRecordIsNamed(Bson change) throws IOException {
        write(Shop.builder(database), "a", "b", "c");
        String event = eventAt(2);

        collection("commands").updateOne(eq("b"), change);
        collection("events").updateOne(eq(event), change);

        assertThat(findings()).containsExactly("CHANGED COMMAND b", "CHANGED EVENT " + event);
    }

    @Test
    void aTimeTurnedIntoTheSameTextIsAChangeSinceTimeFiltersWouldMissIt() throws IOException {
        write(
                Shop.builder(database).clock(Clock.fixed(Instant.parse("2026-01-01T00:00:00.123Z"), ZoneOffset.UTC)),
                "a");

        collection("commands").updateOne(eq("a"), set("created_at", "2026-01-01T00:00:00.123Z"));

        assertThat(findings()).containsExactly("CHANGED COMMAND a");
    }

    @Test
    void removedRecordsAreNamedEvenWhenOthersTakeTheirPlace() throws IOException {
        write(Shop.builder(database), "a", "b", "c");
        String event = eventAt(3);

        collection("commands")
                .insertOne(collection("commands").findOneAndDelete(eq("b")).append("_id", "forged"));
        collection("events").deleteOne(eq(event));

        assertThat(findings()).containsExactly("REMOVED COMMAND b", "REMOVED EVENT " + event, "ADDED COMMAND forged");
    }

    @Test
    void addedRecordsAreNamedWhateverPageTheyClaim() throws IOException {
        write(Shop.builder(database), "a");

        collection("events")
                .insertMany(List.of(
                        new Document("_id", "first").append("page", 1),
                        new Document("_id", "future").append("page", 99),
                        new Document("_id", "none"),
                        new Document("_id", 7)));
        collection("ledger").insertMany(List.of(new Document("_id", 0), new Document("_id", "x")));

        assertThat(findings())
                .containsExactlyInAnyOrder(
                        "ADDED EVENT first",
                        "ADDED EVENT future",
                        "ADDED EVENT none",
                        "ADDED EVENT 7",
                        "ADDED PAGE 0",
                        "ADDED PAGE x");
    }

    @Test
    void swappedEventsAreBothNamed() throws IOException {
        write(Shop.builder(database), "a", "b");
        String first = eventAt(1);
        String second = eventAt(2);

        collection("events").updateOne(eq(first), set("position", 2L));
        collection("events").updateOne(eq(second), set("position", 1L));
        collection("commands").updateOne(eq("a"), set("page", 50L));

        assertThat(findings()).containsExactly("MOVED COMMAND a", "MOVED EVENT " + first, "MOVED EVENT " + second);
    }

    @Test
    void changedRemovedAndSwappedPagesAreNamed() throws IOException {
        write(Shop.builder(database), "a", "b", "c", "d", "e", "f", "g");
        MongoCollection<Document> ledger = collection("ledger");

        ledger.updateOne(eq(1L), set("note", "x"));
        ledger.deleteOne(eq(3L));
        Document fifth = ledger.findOneAndDelete(eq(5L));
        ledger.insertOne(ledger.findOneAndDelete(eq(6L)).append("_id", 5L));
        ledger.insertOne(fifth.append("_id", 6L));

        assertThat(findings())
                .contains("ADDED COMMAND c", "MOVED COMMAND e")
                .filteredOn(finding -> finding.contains("PAGE"))
                .containsExactly("CHANGED PAGE 1", "REMOVED PAGE 3", "CHANGED PAGE 5", "CHANGED PAGE 6");
    }

    @Test
    void aDamagedLastPageDoesNotStopTheLedger() throws IOException {
        write(Shop.builder(database), "a", "b");
        collection("ledger").updateOne(eq(2L), set("last_position", 40L));

        write(Shop.builder(database), "c");

        assertThat(audit().eventsAfter(0, 10)).extracting(EventRecord::position).containsExactly(1L, 2L, 3L);
        assertThat(findings()).contains("CHANGED PAGE 2").noneMatch(finding -> finding.endsWith(" c"));
    }

    @Test
    void aCutOffOrRebuiltLogShowsOnlyAgainstAnEarlierHead() throws IOException {
        write(Shop.builder(database), "a", "b", "c");
        VerifyOptions earlier = VerifyOptions.defaults().withEarlierHead(audit().head());

        collection("ledger").deleteOne(eq(3L));
        List.of("commands", "events").forEach(name -> collection(name).deleteMany(gte("page", 3)));
        assertThat(findings()).isEmpty();
        assertThat(findings(earlier)).containsExactly("REMOVED PAGE 3");
        write(Shop.builder(database), "x", "y");

        assertThat(findings()).isEmpty();
        assertThat(findings(earlier)).containsExactly("CHANGED PAGE 3");
    }

    @Test
    void aLogRebuiltWithoutTheKeyFailsEvenAfterTheApplicationSignsOnTopOfIt() throws IOException {
        write(Shop.builder(database), "forged");

        write(Shop.builder(database).signingKeys(KEYS), "honest");

        assertThat(findings(VerifyOptions.defaults().withKeys(KEYS))).containsExactly("CHANGED PAGE 1");
    }

    @Test
    void keysCanBeAdoptedAndRotated() throws IOException {
        write(Shop.builder(database), "a");
        String adoptedAt = audit().head();
        write(Shop.builder(database).signingKeys(KEYS.adoptedAt(adoptedAt)), "b");
        SigningKeys newest = SigningKeys.of("second", SECOND_KEY).adoptedAt(adoptedAt);
        SigningKeys both = newest.alsoAccepting("first", FIRST_KEY);

        write(Shop.builder(database).signingKeys(both), "c");

        assertThat(findings(VerifyOptions.defaults().withKeys(both))).isEmpty();
        assertThat(findings(VerifyOptions.defaults().withKeys(newest))).containsExactly("CHANGED PAGE 2");
        assertThat(findings(VerifyOptions.defaults().withKeys(newest.alsoAccepting("first", SECOND_KEY))))
                .containsExactly("CHANGED PAGE 2");
        assertThatThrownBy(() -> Shop.builder(database).build()).hasMessageContaining("signed with the key \"second\"");
        assertThatThrownBy(() -> audit().verify())
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Give that key");
    }

    @Test
    void aQueuedCommandThatWasEditedIsSetAside() {
        try (Bus bus = Shop.builder(database).signingKeys(KEYS).delayAll().build()) {
            bus.sendCommand(
                    "sell",
                    Map.of("name", "a", "price", 100),
                    SendOptions.defaults().withId("a"));

            collection("pending").updateOne(eq("a"), set("command.data.price", 1));
            bus.step();

            assertThat(bus.audit().lastPosition()).isZero();
            assertThat(collection("pending").find().first()).containsEntry("state", "set_aside");
        }
    }

    @ParameterizedTest
    @EnumSource(names = {"EXTENDED", "RELAXED"})
    void aDumpAndRestoreRaisesNoAlarm(JsonMode mode) {
        write(Shop.builder(database), "a", "b");
        MongoDatabase restored = SERVER.newDatabase();

        for (String name : List.of("ledger", "commands", "events")) {
            List<Document> dump = collection(name)
                    .find()
                    .map(document -> Document.parse(document.toJson(
                            JsonWriterSettings.builder().outputMode(mode).build())))
                    .into(new ArrayList<>());
            Collections.reverse(dump);
            restored.getCollection(name).insertMany(dump);
        }

        Verification verification = AuditLog.readOnly(MongoStore.open(restored)).verify();
        assertThat(verification).isEqualTo(new Verification(4, audit().head(), List.of(), 0));
    }

    private static void write(BusBuilder builder, String... ids) {
        try (Bus bus = builder.build()) {
            Shop.sell(bus, ids);
        }
    }

    private MongoCollection<Document> collection(String name) {
        return database.getCollection(name);
    }

    private String eventAt(long position) {
        return collection("events").find(eq("position", position)).first().getString("_id");
    }

    private AuditLog audit() {
        return AuditLog.readOnly(MongoStore.builder(database).openForReading());
    }

    private List<String> findings() throws IOException {
        return findings(VerifyOptions.defaults());
    }

    /** The database and its export must give the same findings. */
    private List<String> findings(VerifyOptions options) throws IOException {
        Verification stored = audit().verify(options);
        assertThat(AuditLog.verifyExport(new ByteArrayInputStream(Shop.export(audit(), ExportFormat.JSONL)), options))
                .isEqualTo(stored);
        return stored.problems().stream()
                .map(problem -> problem.change() + " " + problem.kind() + " " + problem.id())
                .toList();
    }
}
