package dev.junkfood.ceb.cli;

import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.model.Filters;
import com.mongodb.client.model.Updates;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.mongo.MongoStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.bson.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VerifyTest {
    private static final byte[] OLD = "an old key of thirty-two bytes..".getBytes(UTF_8);
    private static final byte[] NEW = "a new key of thirty-two bytes???".getBytes(UTF_8);
    private static final String OLD_ENTRY = "2025=hex:" + HexFormat.of().formatHex(OLD);
    private static final String NEW_ENTRY = "2026=base64:" + Base64.getEncoder().encodeToString(NEW);

    @RegisterExtension
    final Shop shop = new Shop();

    @TempDir
    Path folder;

    @Test
    void anIntactLogGivesItsCountAndHead() {
        shop.note("a", "b");
        String head = AuditLog.readOnly(MongoStore.open(shop.database)).head();
        assertThat(shop.ceb("verify")).isEqualTo(new Run(0, "ok: 4 records\nhead: " + head + "\n", ""));
    }

    @Test
    void aChangedRecordIsNamed() {
        List<String> ids = shop.note("a", "b");
        shop.database.getCollection("events").updateOne(Filters.eq(ids.get(1)), Updates.set("origin", "x"));
        shop.ceb("verify").foundTampering(ids.get(1) + " was changed", "1 problem in 4 records");
    }

    @Test
    void aForgedIdCannotAddLinesOrSteerTheTerminal() {
        shop.note("a");
        shop.database.getCollection("events").insertOne(new Document("_id", "x\nfine\u001b[2J"));
        Run run = shop.ceb("verify");
        run.foundTampering("x fine [2J was added");
        assertThat(run.out()).hasLineCount(2);
    }

    @Test
    void aCutOffLogShowsAgainstAnEarlierHead() {
        shop.note("a", "b");
        String head = shop.ceb("verify").head();
        shop.ceb("verify", "--head", head).succeeded();
        shop.database.getCollection("ledger").deleteOne(Filters.eq(2L));
        Stream.of("commands", "events")
                .forEach(name -> shop.database.getCollection(name).deleteMany(Filters.eq("page", 2L)));
        shop.ceb("verify").succeeded();
        shop.ceb("verify", "--head", head).foundTampering("cut off");
    }

    @Test
    void aDatabaseWithNoStoreIsNotOkButAnEmptyStoreIs() {
        Stream.of("verify", "export", "tail")
                .forEach(command -> shop.ceb(command).failedSaying(shop.database.getName(), "holds no audit log"));
        assertThat(Shop.CLIENT.listDatabaseNames()).doesNotContain(shop.database.getName());
        MongoStore.open(shop.database);
        assertThat(shop.ceb("verify").succeeded()).startsWith("ok: 0 records");
    }

    @Test
    void aPrefixChoosesTheStore() {
        Shop.note(
                Shop.on(MongoStore.builder(shop.database)
                        .collectionPrefix("billing_")
                        .open()),
                "a");
        assertThat(shop.ceb("verify", "--prefix", "billing_").succeeded()).startsWith("ok: 2 records");
        shop.ceb("verify", "--prefix", "biling_").failedSaying("biling_", "holds no audit log");
    }

    @Test
    void rotatedKeysComeFromAFileOrTheEnvironment() throws IOException {
        Shop.note(shop.bus().signingKeys(SigningKeys.of("2025", OLD)), "a");
        Shop.note(shop.bus().signingKeys(SigningKeys.of("2026", NEW).alsoAccepting("2025", OLD)), "b");
        shop.ceb("verify").failedSaying("signed with the key \"2025\"");
        withKeys(OLD_ENTRY + "," + NEW_ENTRY).succeeded();
        withKeys(OLD_ENTRY).foundTampering("\"2026\", which was not given");
        for (var charset : List.of(UTF_8, UTF_16LE)) {
            Path file = Files.writeString(
                    folder.resolve("keys"), "\uFEFF# old, then new\r\n" + OLD_ENTRY + "\r\n\r\n" + NEW_ENTRY, charset);
            shop.ceb("verify", "--keys", file.toString()).succeeded();
        }
    }

    @Test
    void unsignedPagesPassOnlyUpToTheHeadAtWhichTheKeyWasAdopted() {
        shop.note("a");
        String head = shop.ceb("verify").head();
        Shop.note(shop.bus().signingKeys(SigningKeys.of("2026", NEW).adoptedAt(head)), "b");
        withKeys(NEW_ENTRY).foundTampering("is not signed");
        withKeys(NEW_ENTRY, "--adopted-at", head).succeeded();
        shop.ceb("verify", "--adopted-at", head).failedSaying("--adopted-at needs signing keys");
    }

    @ParameterizedTest
    @CsvSource({
        "s3cr3t,is malformed",
        "k=hex:s3cr3t,not valid hex",
        "k=base64:s3cr3t!,not valid base64",
        "k=base64:s3cr3t,at least 32",
        "'# s3cr3t',no key"
    })
    void aBadKeyIsExplainedAndNotPrinted(String entry, String explanation) {
        Run run = withKeys(entry);
        run.failedSaying(explanation);
        assertThat(run.err()).doesNotContain("s3cr3t");
    }

    @Test
    void progressShowsOnATerminalOrWhenAskedFor() {
        shop.note("a", "b");
        assertThat(Run.with(Map.of(), "", true, shop.args("verify")).err())
                .startsWith("\rVerified 2 of 4 records")
                .endsWith(" \r");
        assertThat(Run.with(Map.of(), "", true, shop.args("verify", "--no-progress"))
                        .err())
                .isEmpty();
        assertThat(shop.ceb("export", "--progress").err()).contains("Exported ");
    }

    @Test
    void noCommandWritesEvenWhenThereIsWorkToDo() {
        shop.note("a");
        try (Bus unsequenced = shop.bus().steppedByHand().build()) {
            unsequenced.sendCommand(new Shop.NoteCommand());
            shop.database.getCollection("events").dropIndexes();
            List<Object> before = contents();
            Stream.of("verify", "export", "tail")
                    .forEach(command -> shop.ceb(command).succeeded());
            assertThat(shop.database.getCollection("pending").countDocuments()).isOne();
            assertThat(contents()).isEqualTo(before);
        }
    }

    private List<Object> contents() {
        List<Object> all = new ArrayList<>();
        for (String name : shop.database.listCollectionNames()) {
            shop.database.getCollection(name).find().into(all);
            shop.database.getCollection(name).listIndexes().into(all);
        }
        return all;
    }

    private Run withKeys(String keys, String... options) {
        return Run.with(Map.of("CEB_SIGNING_KEYS", keys), "", false, shop.args("verify", options));
    }
}
