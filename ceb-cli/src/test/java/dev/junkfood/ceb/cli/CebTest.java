package dev.junkfood.ceb.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.model.Filters;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CebTest {
    @RegisterExtension
    final Shop shop = new Shop();

    @Test
    void helpListsTheCommandsTheOptionsAndTheExitCodes() {
        assertThat(Run.ceb("--help").succeeded()).contains("verify", "export", "tail", "Exit codes");
        assertThat(Run.ceb("verify", "--help").succeeded()).contains("--head", "--keys", "--database");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "verfy | verfy",
                "verify | No log is named",
                "verify absent.jsonl | Cannot read absent.jsonl: there is no such file",
                "verify . | Cannot read .",
                "verify - --head soon | The head is not",
                "verify - --database shop | read as a file",
                "verify - --keys absent | Cannot read the file of --keys",
                "verify --timeout 0 | 1 or more",
                "export log.jsonl | --output",
                "export --format xml | xml",
                "tail - --follow | does not grow",
                "tail - -n -1 | negative",
                "tail - -n 1 --after 1 | Give one of them",
                "tail --after x | --after"
            })
    void misuseGetsOneLineAndCodeTwo(String args, String explanation) {
        Run.ceb(args.split(" ")).failedSaying(explanation);
    }

    @Test
    void noCommandIsMisuseToo() {
        Run.ceb().failedSaying("ceb --help");
    }

    @Test
    void theUriMayComeFromTheEnvironment() {
        shop.note("a");
        assertThat(Run.with(Map.of("MONGODB_URI", Shop.URI), "", false, "verify", "-d", shop.database.getName())
                        .succeeded())
                .startsWith("ok: 2 records");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "verify mongodb://ann:s3cr3t@HOST", "verify mongodb://ann:s3cr3t@HOST/shop",
                        "verify mongo://ann:s3cr3t@HOST/shop",
                "verify ann:s3cr3t@HOST/shop", "verify mongodb:/ann:s3cr3t@HOST/shop",
                        "verify mongodb://ann:s3cr3t/x@HOST/shop",
                "verify mongodb://ann:x@y/s3cr3t@HOST/shop", "verify mongodb://ann:s3cr3t%@HOST/shop",
                        "verify mongodb://ann:s3cr3t:@HOST/shop",
                "verify --uri=mongodb://ann:s3cr3t@HOST/shop", "mongodb://ann:s3cr3t@HOST/shop",
                        "tail --after=mongodb://ann:s3cr3t@HOST/shop",
                "verify - mongodb://HOST/shop?tlsCertificateKeyFilePassword=s3cr3t",
                        "verify - --head mongodb://ann:s3cr3t@HOST/shop"
            })
    void aPasswordIsNeverPrinted(String args) {
        try (EmbeddedMongo server = EmbeddedMongo.inMemory()) {
            Run run = Run.ceb(args.replace("HOST", "127.0.0.1:" + server.port()).split(" "));
            run.failedSaying("ceb: ");
            assertThat(run.err()).doesNotContain("s3cr3t");
        }
    }

    @Test
    void aServerThatIsDownIsNamed() {
        EmbeddedMongo server = EmbeddedMongo.inMemory();
        server.close();
        Run.ceb("verify", server.uri() + "/shop", "--timeout", "1")
                .failedSaying("127.0.0.1:" + server.port(), "did not answer");
    }

    @Test
    void theProcessExitsWithOneOnTamperingAndPrintsNothingElse() throws Exception {
        String id = shop.note("a").get(0);
        shop.database.getCollection("events").deleteOne(Filters.eq(id));
        ProcessBuilder command = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Ceb.class.getName());
        command.command().addAll(List.of(shop.args("verify")));
        command.environment().keySet().removeAll(Set.of("CEB_SIGNING_KEYS", "JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS"));
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        new Run(process.waitFor(), output, "").foundTampering(id + " was removed");
        assertThat(output).hasLineCount(2);
    }
}
