package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import brave.handler.MutableSpan;
import brave.handler.SpanHandler;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.store.EventRecord;
import example.bank.Bank;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

/** A whole application with the starter's defaults, Spring Security, Actuator and tracing. */
@Tag("slow")
@ExtendWith(OutputCaptureExtension.class)
class BankTest {
    private static final String DEPOSIT = "{'account': 'a', 'amount': 5}";

    private static Site site;
    private static String startLog;

    static class Spans extends SpanHandler {
        final List<MutableSpan> ended = new CopyOnWriteArrayList<>();

        @Override
        public boolean end(brave.propagation.TraceContext context, MutableSpan span, Cause cause) {
            return ended.add(span);
        }
    }

    @BeforeAll
    static void start(CapturedOutput output) {
        site = Site.start(
                Spans.class,
                "--management.tracing.sampling.probability=1",
                "--management.endpoints.web.exposure.include=health,metrics",
                "--management.endpoint.health.show-details=always");
        startLog = output.getAll();
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    @Test
    void itStartsWithNoWarningAndSaysThatItRunsOnTheEmbeddedServer() {
        assertThat(startLog)
                .contains(Apps.MONGO + "uri is not set, so the application runs on the embedded server")
                .doesNotContain("WARN", "ERROR");
    }

    @Test
    void thePrincipalIsTheOriginAndTheRequestsIdIsTheCorrelationId() throws Exception {
        for (String path : List.of("/send/deposit", "/send/async")) {
            Site.Reply reply = site.post("clerk", path, DEPOSIT, "X-Request-Id", "request-7");

            assertThat(reply.status()).as(path).isEqualTo(200);
            EventRecord stored = site.bus()
                    .audit()
                    .command(reply.at("/command/_id"))
                    .orElseThrow()
                    .events()
                    .get(0);
            assertThat(stored.origin()).contains("clerk");
            assertThat(stored.correlationId()).isEqualTo("request-7");
        }
    }

    @Test
    void aRequestWithNoIdGetsOneAndAnEventHasItToo() throws Exception {
        Site.Reply reply = site.post("clerk", "/send/visit", "");

        assertThat(reply.at("/origin")).isEqualTo("clerk");
        assertThat(reply.at("/correlation_id")).isNotEmpty().isEqualTo(reply.header("X-Request-Id"));
    }

    @Test
    void aSendersOwnOptionsWinAndAStrangerIsNoOrigin() throws Exception {
        Site.Reply own = site.post("clerk", "/send/for-other", DEPOSIT);
        Site.Reply stranger = site.post(null, "/open/deposit", DEPOSIT);

        assertThat(List.of(own.at("/command/origin"), own.at("/command/correlation_id")))
                .containsExactly("other", "own");
        assertThat(stranger.at("/status")).isEqualTo("performed");
        assertThat(stranger.json().get("command").has("origin")).isFalse();
    }

    @Test
    void anInvalidCommandIs422OnSpringBootsErrorPageWithEveryViolation() throws Exception {
        for (String path : List.of("/send/deposit", "/send/checked", "/send/async")) {
            Site.Reply reply = site.post("clerk", path, "{'account': 'closed', 'amount': 0}");

            assertThat(reply.status()).as(path).isEqualTo(422);
            assertThat(reply.at("/path")).isEqualTo(path);
            assertThat(reply.json().get("errors").findValuesAsString("field")).containsExactly("account", "amount");
            assertThat(reply.at("/errors/0/message")).isEqualTo("must be an open account");
        }
    }

    @Test
    void aRefusalIs409WithItsCodeAndMessage() throws Exception {
        Site.Reply reply = site.post("clerk", "/send/deposit", "{'account': 'a', 'amount': 5000}");

        assertThat(reply.status()).isEqualTo(409);
        assertThat(List.of(reply.at("/error"), reply.at("/code"), reply.at("/message")))
                .containsExactly("Conflict", "TooMuch", "That is over the limit.");
    }

    @Test
    void anUnknownNameIs404AndADeniedHandlerIs403() throws Exception {
        assertThat(site.post("clerk", "/send/nothing", "{}").status()).isEqualTo(404);
        assertThat(site.post("clerk", "/send/freeze", "{}").status()).isEqualTo(403);
        assertThat(site.post("operator", "/send/freeze", "{}").status()).isEqualTo(200);
    }

    @Test
    void theEndpointTheConsoleAndTheFiltersAreOff() throws Exception {
        Site.Reply console = site.get("auditor", "/audit/");

        assertThat(console.status()).isEqualTo(404);
        assertThat(console.header("X-Request-Id")).isEmpty();
        assertThat(site.get("clerk", "/commands/deposit").status()).isEqualTo(404);
    }

    @Test
    void aRequestCanWaitForASubscriber() {
        Subscribers subscribers = site.context().getBean(Subscribers.class);
        Outcome outcome = site.bus().sendCommand(new Bank.Deposit("waited", 3));

        assertThat(subscribers.await("totals", outcome, Duration.ofSeconds(30))).isTrue();
        assertThat(site.context().getBean(Bank.Totals.class).byAccount).containsEntry("account/waited", 3L);
        assertThatThrownBy(() -> subscribers.awaitCaughtUp("total", Duration.ZERO))
                .hasMessageContaining("Use one of [totals]");
    }

    @Test
    void actuatorHasHealthAndMetrics() throws Exception {
        site.post("clerk", "/send/deposit", DEPOSIT);

        assertThat(site.get(null, "/actuator/health/ceb").at("/status")).isEqualTo("UP");
        assertThat(site.get(null, "/actuator/health/ceb").at("/details/deadLetters"))
                .isEqualTo("0");
        assertThat(site.get(null, "/actuator/metrics/ceb.commands?tag=type:deposit&tag=outcome:performed")
                        .json()
                        .at("/measurements/0/value")
                        .asDouble())
                .isPositive();
    }

    @Test
    void oneTraceRunsFromTheRequestThroughTheQueueToASubscriber() throws Exception {
        String trace = "4bf92f3577b34da6a3ce929d0e0e4736";
        Site.Reply reply =
                site.post("clerk", "/send/later", DEPOSIT, "traceparent", "00-" + trace + "-00f067aa0ba902b7-01");

        assertThat(reply.status()).isEqualTo(202);
        MutableSpan handled = span(trace, "totals handles credited");
        MutableSpan performed = span(trace, "perform deposit");
        assertThat(handled.parentId()).isEqualTo(performed.id());
        assertThat(reply.at("/command/trace")).isEqualTo("00-" + trace + "-" + performed.parentId() + "-01");
    }

    @Test
    void aFailureIs500AndNeitherTheAnswerNorItsSpanShowsASecret() throws Exception {
        String trace = "5bf92f3577b34da6a3ce929d0e0e4736";
        Site.Reply reply = site.post(
                "clerk", "/send/shred", "{'pin': 'pin-4711'}", "traceparent", "00-" + trace + "-00f067aa0ba902b7-01");

        assertThat(reply.status()).isEqualTo(500);
        assertThat(reply.response().body()).doesNotContain("pin-4711");
        assertThat(span(trace, "perform shred").error())
                .hasMessage("java.lang.IllegalStateException")
                .hasNoCause();
    }

    private static MutableSpan span(String trace, String name) {
        return await().atMost(Duration.ofSeconds(30))
                .until(
                        () -> site.context().getBean(Spans.class).ended.stream()
                                .filter(span -> trace.equals(span.traceId()) && name.equals(span.name()))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }
}
