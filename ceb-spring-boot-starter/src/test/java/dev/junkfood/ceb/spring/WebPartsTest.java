package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.store.CommandStatus;
import example.bank.Bank;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** The endpoint, the console and the filters, turned on. */
@Tag("slow")
@ExtendWith(OutputCaptureExtension.class)
class WebPartsTest {
    private static final String DEPOSIT = "{'account': 'a', 'amount': 5}";
    private static final String FORM = "application/x-www-form-urlencoded";

    private static Site site;

    @BeforeAll
    static void start(CapturedOutput output) {
        site = Site.start(
                Bank.class,
                "--ceb.endpoint.enabled=true",
                "--ceb.endpoint.commands=deposit",
                "--ceb.endpoint.roles=CLERK",
                "--ceb.console.enabled=yes",
                "--ceb.console.path=/admin/log/",
                "--ceb.console.title=Ledger",
                "--ceb.console.roles=AUDITOR",
                "--ceb.console.change-roles=OPERATOR",
                "--ceb.console.erase-roles=PRIVACY",
                "--ceb.trusted-origins=https://friend.example",
                "--ceb.filters.request-id=true",
                "--ceb.filters.error-handler=true",
                "--ceb.filters.cross-site-check=true",
                "--ceb.filters.transient-session=true");
        assertThat(output.getAll()).doesNotContain("WARN", "ERROR");
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @Test
    void theEndpointTakesTheListedCommandsFromTheListedRoles() throws Exception {
        Site.Reply reply = site.post("clerk", "/commands/deposit", DEPOSIT);

        assertThat(reply.at("/command/origin")).isEqualTo("clerk");
        assertThat(reply.at("/command/correlation_id")).isEqualTo(reply.header("X-Request-Id"));
        assertThat(site.post("auditor", "/commands/deposit", DEPOSIT).status()).isEqualTo(403);
        assertThat(site.post(null, "/commands/deposit", DEPOSIT).status()).isEqualTo(401);
        assertThat(site.post("clerk", "/commands/freeze", "{}").status()).isEqualTo(404);
    }

    @Test
    void onlyTheListedRolesReadTheConsole() throws Exception {
        assertThat(site.get("auditor", "/admin/log/").response().body()).contains("Ledger");
        assertThat(site.get("auditor", "/admin/log/api/verify").at("/ok")).isEqualTo("true");
        assertThat(site.get("clerk", "/admin/log/").status()).isEqualTo(403);
        assertThat(site.get(null, "/admin/log/").status()).isEqualTo(401);
    }

    @Test
    void onlyTheChangeRolesActInTheConsoleAndItsFormsNeedNoToken() throws Exception {
        String id = site.bus()
                .sendCommand(
                        new Bank.Deposit("later", 1),
                        SendOptions.defaults().withRunAt(Instant.parse("2999-01-01T00:00:00Z")))
                .id();

        assertThat(site.post("auditor", "/admin/log/queue", "action=cancel&id=" + id, "Content-Type", FORM)
                        .status())
                .isEqualTo(403);
        assertThat(site.post("operator", "/admin/log/queue", "action=cancel&id=" + id, "Content-Type", FORM)
                        .status())
                .isEqualTo(303);
        assertThat(site.bus().audit().command(id).orElseThrow().command().status())
                .isEqualTo(CommandStatus.DISCARDED);
    }

    @Test
    void onlyTheEraseRolesErase() throws Exception {
        site.bus().sendEvent(new Bank.Named("c1", "Ann"));
        String erasure = "{'person': 'c1', 'reason': 'asked'}";

        assertThat(site.post("operator", "/admin/log/api/erasures", erasure).status())
                .isEqualTo(403);
        assertThat(site.get("auditor", "/admin/log/api/events").response().body())
                .contains("Ann");
        assertThat(site.post("officer", "/admin/log/api/erasures", erasure).status())
                .isEqualTo(200);
        assertThat(site.get("auditor", "/admin/log/api/events").response().body())
                .contains("named")
                .doesNotContain("Ann");
    }

    @Test
    void aPostFromAnotherSiteIsRefusedUnlessItIsTrustedAndOtherPathsStillNeedAToken() throws Exception {
        for (String path : List.of("/commands/deposit", "/send/deposit")) {
            assertThat(site.post("clerk", path, DEPOSIT, "Origin", "https://stranger.example")
                            .at("/code"))
                    .isEqualTo("CrossSiteRequest");
            assertThat(site.post("clerk", path, DEPOSIT, "Origin", "https://friend.example")
                            .status())
                    .isEqualTo(200);
        }
        assertThat(site.post("clerk", "/elsewhere", DEPOSIT).status()).isEqualTo(403);
    }

    @Test
    void behindTheErrorHandlerEveryErrorHasItsShapeAndThereIsNoSession() throws Exception {
        Site.Reply refused = site.post("clerk", "/send/deposit", "{'account': 'a', 'amount': 5000}");
        Site.Reply stranger = site.get(null, "/nowhere");

        assertThat(List.of(refused.at("/type"), refused.at("/code"))).containsExactly("Error", "TooMuch");
        assertThat(List.of(stranger.at("/type"), stranger.at("/code"))).containsExactly("Error", "Unauthorized");
        assertThat(stranger.header("Set-Cookie")).isEmpty();
    }
}
