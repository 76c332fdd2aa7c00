package dev.junkfood.ceb.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoDatabase;
import com.mongodb.client.model.Filters;
import com.mongodb.client.model.Updates;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.Refusal;
import dev.junkfood.ceb.audit.Erasure;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.Problem;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.store.Store;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.bson.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The folder format-2-erasure holds a signed store in which c1 and one record of format 1 are erased, c2 is not, and the erasure
 * of c3 stopped after it had recorded a part. before.jsonl has the events as they were first stored. Never write it again.
 */
class ErasedFormatTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    private static final String FIXTURE = "format-2-erasure";
    static final SigningKeys KEYS = SigningKeys.of("fixture", FormatOneTest.SIGNING_KEY);

    record Guest(String id, @Personal(of = "id") String name) {}

    record Met(String place, List<Guest> guests, Map<String, Guest> byRole) implements Event {}

    record Pay(String customer, @Personal(of = "customer") Map<String, BigDecimal> cards) implements Command {}

    record Noted(String text) implements Event {}

    static BusBuilder builder(Store store) {
        return Bus.builder(store)
                .signingKeys(KEYS)
                .register(Met.class, Noted.class)
                .steppedByHand()
                .handle(Pay.class, (pay, context) -> {
                    throw new Refusal("Declined", "Not with " + pay.cards());
                });
    }

    @Test
    void theDatabaseAndItsExportVerifyAgainstTheHeadFromBeforeAndByTheDocumentsAlone() throws Exception {
        AuditLog audit = AuditLog.readOnly(MongoStore.open(Fixtures.restore(FIXTURE, SERVER.newDatabase())));
        byte[] export = Files.readAllBytes(Fixtures.folder(FIXTURE).resolve("export.jsonl"));

        assertThat(audit.verify(options()))
                .returns(List.of(), Verification::problems)
                .returns(3L, Verification::erasedRecords)
                .returns(5L, Verification::erasedValues)
                .isEqualTo(AuditLog.verifyExport(new ByteArrayInputStream(export), options()));
        assertThat(Shop.export(audit, ExportFormat.JSONL)).isEqualTo(export);
        assertThat(ExportChecker.faults(new String(export, UTF_8), FormatOneTest.SIGNING_KEY))
                .isEmpty();
    }

    @Test
    void aBusFinishesTheErasureThatWasInterrupted() throws IOException {
        try (Bus bus = builder(MongoStore.open(Fixtures.restore(FIXTURE, SERVER.newDatabase())))
                .build()) {
            assertThat(bus.audit().dataOf("c3")).hasSize(1);

            bus.step();

            assertThat(bus.audit().dataOf("c3")).isEmpty();
            assertThat(bus.audit().dataOf("c2")).hasSize(2);
            assertThat(bus.audit().verify(options()))
                    .returns(List.of(), Verification::problems)
                    .returns(6L, Verification::erasedValues);
        }
    }

    static Stream<Arguments> edits() throws IOException {
        Document shared = before("shared");
        String part = events("events.jsonl")
                .filter(event -> event.get("_id").equals("shared"))
                .findFirst()
                .orElseThrow()
                .getList("erased_by", Document.class)
                .get(0)
                .getString("command");
        String removal = "$unset: {'data.guests.0.name': 1, 'personal.0.salt': 1}";
        return Stream.of(
                edit(
                        "a personal value is changed",
                        "alone",
                        "{$set: {'data.guests.0.name': 'Eve'}}",
                        "does not match its commitment"),
                edit(
                        "a personal value beside an erased one is changed",
                        "shared",
                        "{$set: {'data.guests.1.name': 'Eve'}}",
                        "does not match its commitment"),
                edit(
                        "a plain value beside an erased one is changed",
                        "shared",
                        "{$set: {'data.place': 'Rome'}}",
                        "does not match its digest"),
                edit(
                        "a value is given to another person",
                        "alone",
                        "{$set: {'personal.0.person': 'c9'}}",
                        "does not match its digest"),
                edit("a value is removed with no erasure", "alone", "{" + removal + "}", "no erasure is on record"),
                edit(
                        "only a salt is removed",
                        "alone",
                        "{$unset: {'personal.0.salt': 1}}",
                        "does not match its commitment"),
                edit(
                        "a removal names an erasure that is not there",
                        "alone",
                        "{" + removal + ", $set: {erased_by: [{command: 'x', paths: ['/data/guests/0/name']}]}}",
                        "not in the log"),
                edit(
                        "a removal names another record's erasure",
                        "alone",
                        "{" + removal + ", $set: {erased_by: [{command: '" + part
                                + "', paths: ['/data/guests/0/name']}]}}",
                        "does not list it"),
                edit(
                        "more is removed than the erasure lists",
                        "shared",
                        "{$unset: {'data.guests.1.name': 1, 'personal.1.salt': 1}, $push: {'erased_by.0.paths': '/data/guests/1/name'}}",
                        "does not match what the erasure"),
                edit(
                        "a value is put back",
                        "shared",
                        "{$set: {'data.guests.0.name': 'Ann'}}",
                        "again, though that was erased"),
                Arguments.of(
                        "a record is put back as it was",
                        "shared",
                        new Document("$set", shared).append("$unset", new Document("erased_by", 1)),
                        "put back"),
                Arguments.of(
                        "a whole record is put back as it was",
                        "unmarked",
                        new Document("$set", before("unmarked"))
                                .append("$unset", Document.parse("{erased_by: 1, data_erased: 1}")),
                        "put back"),
                edit(
                        "data is put into an erased record",
                        "unmarked",
                        "{$set: {'data.text': 'Eve'}}",
                        "holds data again"),
                edit(
                        "what remains of a record is changed",
                        "unmarked",
                        "{$set: {origin: 'eve'}}",
                        "does not match what the erasure"),
                edit(
                        "a record's data is removed with no erasure",
                        "alone",
                        "{$set: {data: {}, data_erased: true}, $unset: {people: 1, personal: 1}}",
                        "does not match its digest"));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("edits")
    void anEditIsNamedInTheLogAndInItsExport(String name, String id, Document update, String finding) throws Exception {
        MongoDatabase database = Fixtures.restore(FIXTURE, SERVER.newDatabase());
        database.getCollection("events").updateOne(Filters.eq(id), update);
        AuditLog audit = AuditLog.readOnly(MongoStore.builder(database).openForReading());
        byte[] export = Shop.export(audit, ExportFormat.JSONL);

        List<Problem> problems = audit.verify(options()).problems();

        assertThat(problems).extracting(Problem::id).containsOnly(id);
        assertThat(problems.get(0).message()).contains(finding);
        assertThat(AuditLog.verifyExport(new ByteArrayInputStream(export), options())
                        .problems())
                .isEqualTo(problems);
        assertThat(ExportChecker.faults(new String(export, UTF_8), FormatOneTest.SIGNING_KEY))
                .containsExactly(id);
    }

    @Test
    void erasingARecordDoesNotHideThatItWasChangedBefore() throws IOException {
        MongoDatabase database = Fixtures.restore(FIXTURE, SERVER.newDatabase());
        database.getCollection("events").updateOne(Filters.eq("alone"), Updates.set("origin", "eve"));
        try (Bus bus = builder(MongoStore.open(database)).build()) {
            bus.audit().erase(Erasure.ofRecord("alone"), "user:7", "asked");

            assertThat(bus.audit().verify().problems()).extracting(Problem::id).containsExactly("alone");
        }
    }

    @Test
    void onlyABusWithAPersonalClassCreatesTheIndexes() {
        MongoDatabase database = SERVER.newDatabase();
        Supplier<String> indexes = () -> Stream.of("commands", "events", "pending")
                .map(name -> database.getCollection(name).listIndexes().into(new ArrayList<>()))
                .toList()
                .toString();
        Shop.builder(database).build().close();
        assertThat(indexes.get()).doesNotContain("people");

        builder(MongoStore.open(database)).build().close();

        assertThat(indexes.get()).contains("people_1_sequence_1", "people_1_position_1", "command.people_1__id_1");
    }

    private static VerifyOptions options() throws IOException {
        return VerifyOptions.defaults()
                .withKeys(KEYS)
                .withEarlierHead(Files.readString(Fixtures.folder(FIXTURE).resolve("head-before.txt"))
                        .strip());
    }

    private static Arguments edit(String name, String id, String update, String finding) {
        return Arguments.of(name, id, Document.parse(update), finding);
    }

    private static Document before(String id) throws IOException {
        Document event = events("before.jsonl")
                .filter(each -> each.get("_id").equals(id))
                .findFirst()
                .orElseThrow();
        event.remove("_id");
        return event;
    }

    private static Stream<Document> events(String file) throws IOException {
        return Files.readAllLines(Fixtures.folder(FIXTURE).resolve(file)).stream()
                .map(Document::parse);
    }
}
