package dev.junkfood.ceb.mongo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.BaseCommand;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandContext;
import dev.junkfood.ceb.audit.ExportFormat;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.Verification;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.store.CommandStatus;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/**
 * What format 1 stored opens for ever. The fixtures are a database and its export as the first release wrote them, with
 * a row in every state. Never write them again: a new format adds fixtures of its own.
 */
class FormatOneTest {
    @RegisterExtension
    static final TestServer SERVER = new TestServer();

    static final byte[] SIGNING_KEY = "format-1 fixture signing key 001".getBytes(UTF_8);
    static final byte[] ENCRYPTION_KEY = "format-1 aes key".getBytes(UTF_8);
    private static final Path FIXTURES = Fixtures.folder("format-1");
    private static final VerifyOptions SIGNED =
            VerifyOptions.defaults().withKeys(SigningKeys.of("fixture", SIGNING_KEY));
    private static final Pattern TOKEN = Pattern.compile("\"(?:[^\"\\\\]|\\\\.)*+\"|[^\",:\\[\\]{}]+|[\\[\\]{}]");

    static BusBuilder builder(MongoDatabase database) {
        return Shop.builder(database)
                .register(UnlockCommand.class)
                .signingKeys(SigningKeys.of("fixture", SIGNING_KEY))
                .encryptionKey(ENCRYPTION_KEY);
    }

    @Test
    void theDatabaseVerifiesAndExportsAsItDid() throws IOException {
        AuditLog audit = AuditLog.readOnly(MongoStore.open(restore()));

        assertThat(audit.verify(SIGNED).problems()).isEmpty();
        assertThat(new String(Shop.export(audit, ExportFormat.JSONL), UTF_8))
                .isEqualTo(Files.readString(FIXTURES.resolve("export.jsonl")));
    }

    @Test
    void theExportVerifiesAlone() throws IOException {
        try (InputStream export = Files.newInputStream(FIXTURES.resolve("export.jsonl"))) {
            assertThat(AuditLog.verifyExport(export, SIGNED))
                    .returns(true, Verification::ok)
                    .returns(7L, Verification::records);
        }
    }

    @Test
    void aBusGoesOnWithEverythingThatWasPending() throws IOException {
        try (Bus bus = builder(restore()).build()) {
            List<String> delivered = new ArrayList<>();
            bus.subscribe("mail", event -> delivered.add(((Shop.SoldEvent) event).name));
            String parked = bus.subscriptions().list().get(0).parked().get(0).eventId();

            bus.step();
            assertThat(bus.subscriptions().retryParked("mail", parked, "operator"))
                    .isTrue();
            assertThat(bus.queue().discard("dead", "operator")).isTrue();
            Shop.sell(bus, "a");
            bus.sendCommand("sell", Map.of("name", "a"));

            assertThat(Stream.of("unsequenced", "running", "sealed", "dead")
                            .map(id -> bus.audit()
                                    .command(id)
                                    .orElseThrow()
                                    .command()
                                    .status()))
                    .containsExactly(
                            CommandStatus.PERFORMED,
                            CommandStatus.INTERRUPTED,
                            CommandStatus.PERFORMED,
                            CommandStatus.DISCARDED);
            assertThat(delivered).containsExactly("unsequenced", "opened", "a");
            assertThat(bus.audit().history("widget/a").version()).isEqualTo(2);
            assertThat(bus.audit().verify().problems()).isEmpty();
        }
    }

    /** Follows the manual's description of the chain, with none of the library's code. */
    @Test
    void aStrangersCheckerAgrees() throws Exception {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec(SIGNING_KEY, "HmacSHA256"));
        String previous = "0".repeat(64);
        List<String> listed = new ArrayList<>();
        List<String> found = new ArrayList<>();
        List<String> lines = Files.readAllLines(FIXTURES.resolve("export.jsonl"));

        for (String line : lines.subList(0, lines.size() - 1)) {
            Deque<String> tokens = TOKEN.matcher(line)
                    .results()
                    .map(match -> match.group())
                    .collect(Collectors.toCollection(ArrayDeque::new));
            tokens.pop();
            Map<String, String> fields = members(tokens);
            String hash = fields.remove("\"hash\"");
            byte[] canonical = object(fields).getBytes(UTF_8);
            if (hash == null) {
                found.add(HexFormat.of()
                                .formatHex(MessageDigest.getInstance("SHA-256").digest(canonical)) + " "
                        + fields.get("\"_id\"").replace("\"", ""));
            } else {
                assertThat(fields).containsEntry("\"previous\"", '"' + previous + '"');
                previous = HexFormat.of().formatHex(mac.doFinal(canonical));
                assertThat(hash).isEqualTo('"' + previous + '"');
                Pattern.compile("[0-9a-f]{64} [^\"]+")
                        .matcher(line)
                        .results()
                        .forEach(entry -> listed.add(entry.group()));
            }
        }

        assertThat(found).hasSize(7).isEqualTo(listed);
        assertThat(lines.get(lines.size() - 1)).contains(previous);
    }

    private static Map<String, String> members(Deque<String> tokens) {
        Map<String, String> members = new TreeMap<>(Comparator.comparing(key -> key.substring(1, key.length() - 1)));
        for (String key = tokens.pop(); !key.equals("}"); key = tokens.pop()) {
            members.put(key, canonical(tokens));
        }
        return members;
    }

    private static String canonical(Deque<String> tokens) {
        String token = tokens.pop();
        if (!token.equals("[")) {
            return token.equals("{") ? object(members(tokens)) : token;
        }
        StringJoiner items = new StringJoiner(",", "[", "]");
        while (!tokens.element().equals("]")) {
            items.add(canonical(tokens));
        }
        tokens.pop();
        return items.toString();
    }

    private static String object(Map<String, String> members) {
        return members.entrySet().stream()
                .map(member -> member.getKey() + ":" + member.getValue())
                .collect(Collectors.joining(",", "{", "}"));
    }

    private static MongoDatabase restore() throws IOException {
        return Fixtures.restore("format-1", SERVER.newDatabase());
    }

    static class UnlockCommand extends BaseCommand {
        @Sensitive
        public String pin;

        @Override
        public void perform(CommandContext context) {
            context.sendEvent(new Shop.SoldEvent(pin.equals("4711") ? "opened" : "shut", null));
        }
    }
}
