package dev.junkfood.ceb.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.binding.Personal;
import dev.junkfood.ceb.store.InMemoryStore;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ErasureTests {
    private static final String SCRIPT = "\"><script>alert(1)</script>";
    private static final String REQUEST = "{\"person\": \"c1\", \"reason\": \"request 7\"}";

    private final Bus bus = Bus.builder(new InMemoryStore())
            .register(Signed.class)
            .steppedByHand()
            .build();
    private Site site;

    record Signed(
            String customer, @Personal(of = "customer") String name) implements Event {}

    @BeforeEach
    void start() throws Exception {
        site = Site.onJetty(
                console()
                        .allowErasure(request -> !Site.user(request).equals("bob"))
                        .build(),
                "/audit/*");
        bus.sendEvent(new Signed("c1", "Ann Adams"));
        bus.sendEvent(new Signed(SCRIPT, "Carl Cook"));
    }

    @AfterEach
    void stop() throws Exception {
        bus.close();
        site.server().close();
    }

    @Test
    void theApiShowsThePersonsDataAndWhatWouldGoAndThenErasesIt() {
        String head = site.get("/audit/api/verify").at("/head");
        assertThat(site.get("/audit/api/personal?person=c1").each("/events", "/data/name"))
                .containsExactly("Ann Adams");
        assertThat(site.get("/audit/api/erasures/preview?person=c1").each("/first", "/fields/0"))
                .containsExactly("/data/name");

        Site.Answer erased = site.post("/audit/api/erasures", REQUEST);

        assertThat(erased.status() + " " + erased.at("/status") + " " + erased.at("/values"))
                .isEqualTo("200 performed 1");
        assertThat(site.get("/audit/api/erasures/" + erased.at("/id")).body()).isEqualTo(erased.body());
        assertThat(site.get("/audit/api/export").body())
                .contains("Carl Cook", "\"origin\":\"ann\"", "request 7")
                .doesNotContain("Ann Adams");
        assertThat(site.get("/audit/api/verify?head=" + head).body()).contains("\"ok\":true", "\"erased_values\":1");
    }

    @Test
    void aConsoleThatAllowsEverythingElseHasNotAllowedErasure() throws Exception {
        site.server().close();
        site = Site.onJetty(console().allowChanges(request -> true).build(), "/audit/*");

        assertRefused("ann");
    }

    @Test
    void theRuleForErasureDecidesAmongTheReaders() {
        assertRefused("bob");
        assertThat(site.post("/audit/api/erasures", REQUEST, "User", "eve").status())
                .isEqualTo(403);
        assertThat(site.get("/audit/").body()).contains("href=\"erase\"");
    }

    @Test
    void anotherSitesPageCannotErase() {
        for (String path : List.of("/audit/api/erasures", "/audit/erase")) {
            assertThat(site.post(path, "person=c1&reason=x", "Sec-Fetch-Site", "cross-site")
                            .status())
                    .isEqualTo(403);
        }
        bus.step();
        assertThat(bus.audit().dataOf("c1")).hasSize(1);
    }

    @Test
    void aBadRequestNamesItsFaultAndErasesNothing() {
        Map.of(
                        "person=c1",
                        "reason",
                        "reason=x",
                        "names nothing",
                        "person=c1&subject=a&reason=x",
                        "person and subject",
                        "before=soon&reason=x",
                        "a time such as",
                        "before=2999-01-01&reason=x",
                        "in the future",
                        "record=nope&reason=x",
                        "No command or event",
                        "person=c1&reason=+",
                        "reason is blank")
                .forEach((form, fault) -> {
                    Site.Answer answer = site.post("/audit/api/erasures", form);
                    assertThat(answer.status()).as(form).isEqualTo(400);
                    assertThat(answer.at("/message")).contains(fault);
                });
        assertThat(site.get("/audit/api/erasures?person=c1&reason=x").status()).isEqualTo(405);
        assertThat(site.get("/audit/api/erasures/nope").status()).isEqualTo(404);
        assertThat(bus.audit().commands(AuditQuery.all()).items()).isEmpty();
    }

    @Test
    void thePagesShowWhatWouldGoAskForAReasonAndFollowTheErasure() {
        String person = "person=" + URLEncoder.encode(SCRIPT, UTF_8);
        String event = bus.audit().dataOf(SCRIPT).get(0).id();
        assertThat(site.get("/audit/erase?" + person).body())
                .contains("1 value in 1 record would go", "name=\"reason\"", event)
                .doesNotContain("<script>", "Carl Cook");

        String progress =
                "/audit/" + site.post("/audit/erase", person + "&reason=asked").header("Location");

        Site.Answer waiting = site.get(progress);
        assertThat(waiting.body()).contains("Waiting for a worker").doesNotContain("<script>");
        assertThat(waiting.header("Refresh")).isEqualTo("2");
        bus.step();
        Site.Answer done = site.get(progress);
        assertThat(done.body()).contains("It is erased");
        assertThat(done.header("Refresh")).isNull();
        assertThat(site.get("/audit/event?id=" + event).body())
                .contains("<dt>Erased</dt><dd>name</dd>")
                .doesNotContain("Carl Cook");
        assertThat(site.get("/audit/verify?run=1").body()).contains("intact", "removed 1 value in 1 record");
    }

    private void assertRefused(String user) {
        assertThat(site.post("/audit/api/erasures", REQUEST, "User", user).error())
                .isEqualTo("403 Forbidden");
        assertThat(site.post("/audit/erase", "person=c1&reason=x", "User", user).status())
                .isEqualTo(403);
        assertThat(site.get("/audit/erase", "User", user).status()).isEqualTo(403);
        assertThat(site.get("/audit/", "User", user).body())
                .contains("href=\"verify\"")
                .doesNotContain("href=\"erase\"");
        bus.step();
        assertThat(bus.audit().dataOf("c1")).hasSize(1);
    }

    private AuditConsole.Builder console() {
        return AuditConsole.builder(bus)
                .origin(Site::user)
                .allow(request -> !Site.user(request).equals("eve"));
    }
}
