package dev.junkfood.ceb.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.web.Site.Answer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuditApiTests {
    private final Bank bank =
            new Bank(setup -> setup.clock(Clock.fixed(Instant.parse("2026-03-04T05:06:07.100Z"), ZoneOffset.UTC)));
    private Site site;

    @BeforeEach
    void start() throws Exception {
        site = Site.onJetty(
                AuditApi.of(bank.bus.audit(), request -> Site.user(request).equals("ann")), "/");
        bank.deposit("ann", "a", "one");
        bank.deposit("bob", "a", "refuse");
        bank.deposit("bob", "b", "=1+1");
    }

    @AfterEach
    void stop() throws Exception {
        bank.close();
        site.server().close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            commands                                       | one refuse =1+1
            commands?order=newest&limit=2                  | =1+1 refuse
            commands?order=NEWEST&after=2                  | one
            commands?origin=bob&status=performed           | =1+1
            commands?subject=account/a&type=deposit        | one refuse
            commands?type=ping                             | ''
            commands?origin=&status=                       | one refuse =1+1
            events?correlation_id=of-bob                   | =1+1
            events?from=2026-03-04T05:06:07.1Z             | one =1+1
            events?from=2026-03-04T05:06:07.12Z            | ''
            events?until=2026-03-04T06:06:07+01:00         | ''
            events?until=2026-03-04T06:06:08%2B01:00       | one =1+1
            events?from=2026-03-04&until=2026-03-04+05:07  | one =1+1
            """)
    void filtersNarrowTheList(String path, String notes) {
        assertThat(String.join(" ", site.get("/" + path).each("/items", "/data/note")))
                .isEqualTo(notes);
    }

    @ParameterizedTest
    @CsvSource({
        "commands?origin%5B$ne%5D=x,origin",
        "commands?origin=a&origin=b,origin",
        "commands?orgin=ann,orgin",
        "commands?status=queued,status",
        "events?status=performed,status",
        "events?after=-1,after",
        "events?after=1.5,after",
        "events?limit=0,limit",
        "events?limit=10001,limit",
        "events?from=03/04/2026,from",
        "events?until=2026-02-30,until",
        "events?order=up,order",
        "unfinished?status=performed,status",
        "verify?head=x,head",
        "export?format=xml,format",
        "export?origin=ann,origin"
    })
    void aBadFilterIsNamed(String path, String name) {
        Answer answer = site.get("/" + path);

        assertThat(answer.error()).isEqualTo("400 BadRequest");
        assertThat(answer.at("/message")).contains('"' + name + '"');
    }

    @Test
    void theCursorMissesNothingWhileWritesGoOn() {
        Answer first = site.get("/events?after=0&limit=1");
        bank.deposit("ann", "a", "late");
        Answer rest = site.get("/events?after=" + first.at("/next"));
        Answer end = site.get("/events?after=" + rest.at("/next"));

        assertThat(rest.each("/items", "/position")).containsExactly("2", "3");
        assertThat(end.body()).isEqualTo("{\"items\":[],\"next\":3}");
    }

    @Test
    void aCommandLeadsToItsEventsAndAnEventToItsCommand() {
        String command = site.get("/commands").at("/items/0/_id");
        String event = site.get("/commands/" + command).at("/events/0/_id");

        assertThat(site.get("/events/" + event).at("/event/command_id")).isEqualTo(command);
        assertThat(site.get("/events/" + event + "/command").at("/command/_id")).isEqualTo(command);
        assertThat(List.of("/commands/x", "/events/x", "/events/x/command", "/other"))
                .allSatisfy(path -> assertThat(site.get(path).error()).isEqualTo("404 NotFound"));
    }

    @Test
    void unfinishedCommandsAreListedApart() {
        String id = bank.bus.sendCommand("transfer", Map.of()).id();
        assertThat(site.get("/unfinished").each("/items", "/_id")).containsExactly(id);

        bank.bus.step();
        assertThat(site.get("/unfinished?status=dead").each("/items", "/error/code"))
                .containsExactly("IllegalStateException");
        assertThat(site.get("/unfinished?status=dead&after=1").json().get("items"))
                .isEmpty();
    }

    @Test
    void verificationHandsOutAHeadAndNoticesOneThatTheLogNeverHad() {
        Answer sound = site.get("/verify");
        bank.deposit("ann", "a", "late");
        Answer cutOff = site.get("/verify?head=99:" + "a".repeat(64));

        assertThat(List.of(sound.at("/ok"), sound.at("/records"))).containsExactly("true", "5");
        assertThat(site.get("/verify?head=" + sound.at("/head")).at("/ok")).isEqualTo("true");
        assertThat(cutOff.at("/ok")).isEqualTo("false");
        assertThat(cutOff.each("/problems", "/id")).containsExactly("99");
        assertThat(cutOff.at("/problems/0/problem")).isNotBlank();
    }

    @Test
    void anExportStreamsAndVerifiesAlone() throws IOException {
        bank.deposit("ann", "a", "x".repeat(100_000));
        Answer lines = site.get("/export?format=jsonl");
        Answer csv = site.get("/export?format=csv");

        assertThat(lines.header("Transfer-Encoding")).isEqualTo("chunked");
        assertThat(AuditLog.verifyExport(
                        new ByteArrayInputStream(lines.body().getBytes(UTF_8)), VerifyOptions.defaults()))
                .isEqualTo(bank.bus.audit().verify());
        assertThat(csv.header("Content-Type")).startsWith("text/csv");
        assertThat(csv.body()).contains("account/b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/events", "/commands", "/commands/x", "/unfinished", "/verify", "/export"})
    void everyRouteKeepsTheRuleOnlyReadsAndReportsAnOutage(String path) {
        assertThat(site.get(path, "User", "eve").error()).isEqualTo("403 Forbidden");
        assertThat(site.post(path, "").error()).isEqualTo("405 MethodNotAllowed");

        bank.storeIsDown.set(true);
        Answer down = site.get(path);
        assertThat(down.error()).isEqualTo("503 StoreUnavailable");
        assertThat(down.header("Content-Disposition")).isNull();
    }
}
