package dev.junkfood.ceb.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import dev.junkfood.ceb.web.Site.Answer;
import dev.junkfood.web.App;
import dev.junkfood.web.Stack;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AuditConsoleTests {
    private static final String SCRIPT = "\"><script>alert(1)</script>";

    private final Bank bank = new Bank();
    private final Bus bus = bank.bus;
    private final App console = AuditConsole.builder(bus)
            .origin(Site::user)
            .allow(request -> !Site.user(request).equals("eve"))
            .allowChanges(request -> Site.user(request).equals("ann"))
            .build();
    private Site site;

    @BeforeEach
    void start() throws Exception {
        site = Site.onJetty(console, "/audit/*");
    }

    @AfterEach
    void stop() throws Exception {
        bank.close();
        site.server().close();
    }

    private String deadLetter() {
        String id = bus.sendCommand(
                        "transfer", Map.of(), SendOptions.from(SCRIPT).withCorrelationId("of-" + SCRIPT))
                .id();
        bus.step();
        return id;
    }

    private String parkedEvent() {
        bus.subscribe(
                SCRIPT,
                SubscriptionOptions.defaults()
                        .withRetries(new RetryPolicy(1, Duration.ZERO, Duration.ZERO))
                        .parkingFailures(),
                event -> {
                    throw new IOException(SCRIPT);
                });
        String id =
                bank.deposit(SCRIPT, SCRIPT, SCRIPT).events().get(0).record().id();
        bus.step();
        return id;
    }

    private List<String> interventionsByAnn() {
        return bus.audit().commands(AuditQuery.all().origin("ann")).items().stream()
                .map(CommandRecord::type)
                .toList();
    }

    /** Follows every link from a page, as a browser resolves them, and returns each page by its address. */
    private Map<URI, String> crawl(String start) {
        Map<URI, String> pages = new HashMap<>();
        Deque<URI> next = new ArrayDeque<>(List.of(site.uri(start)));
        while (!next.isEmpty()) {
            URI uri = next.pop();
            if (!pages.containsKey(uri)) {
                Answer answer = site.get(uri.toString());
                assertThat(answer.status()).as("%s: %s", uri, answer.body()).isEqualTo(200);
                boolean html = answer.header("Content-Type").startsWith("text/html");
                pages.put(uri, html ? answer.body() : "");
                if (html) {
                    assertThat(answer.header("Content-Security-Policy"))
                            .startsWith("default-src 'none';")
                            .doesNotContain("unsafe");
                    Pattern.compile("(?:href|src)=\"([^\"#][^\"]*)\"")
                            .matcher(answer.body())
                            .results()
                            .forEach(link -> {
                                URI target = uri.resolve(
                                        link.group(1).replace("&amp;", "&").replace("&#x3D;", "="));
                                assertThat(target.toString())
                                        .startsWith(site.uri(start).toString());
                                next.add(target);
                            });
                }
            }
        }
        return pages;
    }

    @Test
    void everyLinkWorksAndUsersTextStaysTextOnEveryPage() {
        deadLetter();
        parkedEvent();

        Map<URI, String> pages = crawl("/audit/");

        assertThat(pages.values()).noneMatch(page -> page.contains("<script"));
        assertThat(pages.keySet().stream()
                        .filter(uri -> pages.get(uri).contains("&lt;script&gt;"))
                        .map(URI::getPath))
                .contains(
                        "/audit/",
                        "/audit/command",
                        "/audit/event",
                        "/audit/subject",
                        "/audit/correlation",
                        "/audit/queue",
                        "/audit/subscriptions");
    }

    @Test
    void itWorksUnderAnyMountOnTomcat() throws Exception {
        bank.deposit("bob", "a", "one");
        site.server().close();
        site = Site.onTomcat(console, "/app", "/ops/the log/*");

        assertThat(site.uri("/app/ops/the%20log")
                        .resolve(site.get("/app/ops/the%20log?type=x").header("Location")))
                .isEqualTo(site.uri("/app/ops/the%20log/?type=x"));
        assertThat(site.get("/app/ops/the%20log/queue/").header("Location")).isEqualTo("../queue");
        assertThat(crawl("/app/ops/the%20log/")).containsKey(site.uri("/app/ops/the%20log/api/export?format=csv"));
    }

    @ParameterizedTest
    @CsvSource({
        "'',No commands to show",
        "?kind=events,No events to show",
        "?origin=x,No commands match",
        "queue,Nothing is waiting",
        "subscriptions,No subscriptions yet",
        "subject?name=x,No events are on record",
        "verify?run=1,The log is intact"
    })
    void anEmptyPageSaysWhatWouldBeThere(String path, String text) {
        assertThat(site.get("/audit/" + path).body()).contains(text);
    }

    @Test
    void theTimelineCountsOutcomesAndPages() {
        List.of("first", "refuse", "second", "third").forEach(note -> bank.deposit("bob", "a", note));

        String page = site.get("/audit/?limit=2").body();

        assertThat(page)
                .contains(
                        "<span>performed</span> <b>3</b>",
                        "<span>refused</span> <b>1</b>",
                        "note: third",
                        "after&#x3D;3")
                .doesNotContain("note: first");
        assertThat(site.get("/audit/?limit=2&after=3").body())
                .contains("note: first", "Frozen")
                .doesNotContain("note: third", "rel=\"next\"");
    }

    @Test
    void aDeadLetterIsRetriedOrDiscardedInTheOperatorsName() {
        String retried = deadLetter();
        String discarded = deadLetter();
        bank.broken.set(false);

        assertThat(site.post("/audit/queue", "action=retry&id=" + retried).header("Location"))
                .isEqualTo("queue?done=retried");
        assertThat(site.post("/audit/queue", "action=discard&id=" + discarded).header("Location"))
                .isEqualTo("queue?done=discarded");
        bus.step();

        assertThat(site.get("/audit/api/commands?type=transfer").each("/items", "/status"))
                .containsExactlyInAnyOrder("performed", "discarded");
        assertThat(interventionsByAnn()).containsExactly("ceb.dead_letter_retry", "ceb.dead_letter_discard");
        assertThat(site.post("/audit/queue", "action=retry&id=" + retried).header("Location"))
                .isEqualTo("queue?done=gone");
    }

    @Test
    void aParkedEventIsRetriedOrDiscardedInTheOperatorsName() {
        String form = "id=" + parkedEvent() + "&subscription=" + URLEncoder.encode(SCRIPT, UTF_8) + "&action=";

        site.post("/audit/subscriptions", form + "retry");
        bus.step();
        assertThat(site.get("/audit/subscriptions").body()).contains("parked after 2 attempts");

        site.post("/audit/subscriptions", form + "discard");
        assertThat(bus.subscriptions().list().get(0).parked()).isEmpty();
        assertThat(interventionsByAnn()).containsExactly("ceb.parked_event_retry", "ceb.parked_event_discard");
    }

    @Test
    void nothingChangesByGetFromAnotherSiteOrWithoutTheRight() {
        String form = "action=discard&id=" + deadLetter();

        assertThat(site.get("/audit/queue?" + form).status()).isEqualTo(400);
        assertThat(site.post("/audit/queue", form, "Sec-Fetch-Site", "cross-site")
                        .error())
                .isEqualTo("403 CrossSiteRequest");
        assertThat(site.post("/audit/queue", form, "User", "bob").error()).isEqualTo("403 Forbidden");
        assertThat(site.post("/audit/queue", form.replace("discard", "dance")).status())
                .isEqualTo(400);
        assertThat(site.post("/audit/verify", form).status()).isEqualTo(405);
        assertThat(site.get("/audit/queue", "User", "bob").body())
                .contains("clearing house")
                .doesNotContain("<form");
        assertThat(bus.queue().deadLetterCount()).isEqualTo(1);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "queue", "subscriptions", "verify", "command?id=x", "subject?name=x", "api/events"})
    void everyPageKeepsTheRuleAndReportsAnOutage(String path) {
        assertThat(site.get("/audit/" + path, "User", "eve").status()).isEqualTo(403);
        assertThat(site.get("/audit/" + path, "User", "").status()).isEqualTo(403);

        bank.storeIsDown.set(true);
        Answer down = site.get("/audit/" + path, "Accept", "text/html");
        assertThat(down.status()).isEqualTo(503);
        assertThat(down.header("Retry-After")).isEqualTo("5");
    }

    @Test
    void aBrowserGetsItsErrorsAsPages() {
        assertThat(site.get("/audit/?from=soon", "Accept", "text/html").body()).contains("<h1>", "&quot;from&quot;");
        assertThat(site.get("/audit/no/such/page", "Accept", "text/html").body())
                .contains("Not found", "\"../../console.css\"");
    }

    @Test
    void thereIsNoOpenDefault() throws Exception {
        assertThatThrownBy(() -> AuditConsole.builder(bus).build()).hasMessageContaining("origin(...)");
        assertThatThrownBy(() -> AuditConsole.builder(bus).origin(Site::user).build())
                .hasMessageContaining("allow(...)");

        // snippet: audit-console
        App audit = AuditConsole.builder(bus)
                .title("Example Bank")
                .origin(HttpServletRequest::getRemoteUser)
                .allow(request -> request.isUserInRole("auditor"))
                .allowChanges(request -> request.isUserInRole("operator"))
                .build();
        Stack stack = Stack.builder().map("/audit", audit).build();
        // end snippet
        site.server().close();
        site = Site.onJetty(stack, "/*");
        assertThat(site.get("/audit/").status()).isEqualTo(403);
    }

    @Test
    void theHealthPageNamesWhatIsStuckAndResolvesIt() {
        assertThat(site.get("/audit/health").body()).contains("Nothing is stuck");
        String dead = deadLetter();
        bus.subscribe("mail", event -> {
            throw new IOException("no route");
        });
        bank.deposit("bob", "a", "");
        bus.step();

        assertThat(site.get("/audit/health").body())
                .contains("Dead letter", dead, "Subscription blocked", "Mend the cause", "value=\"resume\"");
        assertThat(site.get("/audit/health", "User", "bob").body()).doesNotContain("<form");
        assertThat(site.post("/audit/health", "action=resume&id=mail", "User", "bob")
                        .status())
                .isEqualTo(403);
        assertThat(site.post("/audit/health", "action=remove&id=mail").error()).isEqualTo("409 Conflict");
        assertThat(site.post("/audit/health", "action=resume&id=mail").header("Location"))
                .isEqualTo("health?done=resumed");
        site.post("/audit/health", "action=discard&id=" + dead);
        bus.step();

        assertThat(site.get("/audit/health?done=resumed").body())
                .contains("The subscription goes on.", "Events parked")
                .doesNotContain("Dead letter", "Subscription blocked");
        assertThat(interventionsByAnn()).containsExactly("ceb.subscription_resume", "ceb.dead_letter_discard");
    }

    @Test
    void aWaitingCommandIsCancelledInTheOperatorsName() {
        String id = bus.sendCommand(
                        "ping",
                        Map.of(),
                        SendOptions.defaults().withRunAt(Instant.now().plusSeconds(3600)))
                .id();
        assertThat(site.get("/audit/queue").body()).contains("value=\"cancel\"");

        assertThat(site.post("/audit/queue", "action=cancel&id=" + id).header("Location"))
                .isEqualTo("queue?done=cancelled");

        assertThat(site.get("/audit/api/commands/" + id).at("/status")).isEqualTo("discarded");
        assertThat(interventionsByAnn()).containsExactly("ceb.command_cancel");
    }

    @Test
    void aCommandSentByAHandlerIsShownUnderItsEvent() {
        AtomicReference<String> ping = new AtomicReference<>();
        bus.subscribe(
                "pings", event -> ping.set(bus.sendCommand("ping", Map.of()).id()));
        String event = bank.deposit("bob", "a", "").events().get(0).record().id();
        bus.step();

        String page = site.get("/audit/correlation?id=of-bob").body();

        assertThat(Pattern.compile("indent-(\\d).*?class=\"name\"[^>]*>(\\w+)")
                        .matcher(page)
                        .results()
                        .map(step -> step.group(1) + " " + step.group(2)))
                .containsExactly("0 deposit", "1 deposited", "2 ping");
        assertThat(site.get("/audit/command?id=" + ping.get()).body()).contains("event?id&#x3D;" + event);
    }
}
