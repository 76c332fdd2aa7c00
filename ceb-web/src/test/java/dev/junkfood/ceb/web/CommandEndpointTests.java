package dev.junkfood.ceb.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.OnSubjects;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.audit.AuditQuery;
import dev.junkfood.ceb.store.CommandRecord;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.ceb.web.Bank.DepositCommand;
import dev.junkfood.ceb.web.Bank.PingCommand;
import dev.junkfood.ceb.web.Bank.TransferCommand;
import dev.junkfood.ceb.web.Site.Answer;
import dev.junkfood.web.App;
import dev.junkfood.web.CrossSiteCheck;
import dev.junkfood.web.ErrorHandler;
import dev.junkfood.web.Params;
import dev.junkfood.web.RequestId;
import dev.junkfood.web.Stack;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandEndpointTests {
    private static final String KEY = "Idempotency-Key";

    private final Bank bank = new Bank();
    private final Bus bus = bank.bus;
    private Site site;

    @BeforeEach
    void start() throws Exception {
        App commands = builder(bus)
                .expose(DepositCommand.class, TransferCommand.class)
                .allow((request, command) -> !Site.user(request).equals("eve"))
                .allowReadingOthers((request, command) -> Site.user(request).equals("auditor"))
                .build();
        App controller = (request, response) -> {
            try {
                bank.deposit("ann", "a", request.getParameter("note"));
            } catch (RuntimeException e) {
                throw new ServletException(e);
            }
        };
        site = Site.onJetty(
                Stack.builder()
                        .use(new RequestId())
                        .use(ErrorHandler.builder()
                                .map(IllegalArgumentException.class, 400)
                                .build())
                        .map("/c", commands)
                        .map("/own", own -> own.use(new BusErrors()).run(controller))
                        .build(),
                "/*");
    }

    @AfterEach
    void stop() throws Exception {
        bank.close();
        site.server().close();
    }

    private static CommandEndpoint.Builder builder(Bus bus) {
        return CommandEndpoint.builder(bus).origin(Site::user);
    }

    private List<CommandRecord> stored() {
        return bus.audit().commands(AuditQuery.all()).items();
    }

    @Test
    void aPerformedCommandAnswersWithItsRecordsAndExactNumbers() {
        String numbers = "\"amount\":12345678901234567890.1234567890123456789010,\"reference\":9007199254740993";
        Answer answer = site.post(
                "/c/deposit", "{\"account\":\"a\",\"pin\":\"s3cret\"," + numbers + "}", "X-Request-Id", "r-1");

        assertThat(answer.status()).isEqualTo(200);
        assertThat(answer.at("/status")).isEqualTo("performed");
        assertThat(answer.at("/command/origin")).isEqualTo("ann");
        assertThat(answer.at("/command/correlation_id")).isEqualTo("r-1");
        assertThat(answer.each("/events", "/command_id")).containsExactly(answer.at("/command/_id"));
        assertThat(answer.body().split(Pattern.quote(numbers), -1)).hasSize(3);
        assertThat(answer.body()).doesNotContain("s3cret");
        assertThat(answer.header("Cache-Control")).isEqualTo("no-store");
    }

    @Test
    void aQueuedCommandIsReadAtItsLocationUntilItIsDone() {
        bank.broken.set(false);
        Answer answer = site.post("/c/transfer", "");

        assertThat(answer.status()).isEqualTo(202);
        assertThat(site.get(answer.header("Location")).at("/status")).isEqualTo("queued");
        bus.step();
        assertThat(site.get(answer.header("Location")).each("/events", "/position"))
                .containsExactly("1");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            POST   | deposit | {"account":             | 400 BadRequest       |
            POST   | deposit | {"note":"a","note":"b"} | 400 BadRequest       |
            POST   | nothing | account=a               | 404 UnknownCommand   |
            POST   | ping    | ''                      | 404 UnknownCommand   |
            GET    | some-id | ''                      | 404 NotFound         |
            GET    | ''      | ''                      | 404 NotFound         |
            GET    | deposit | ''                      | 405 MethodNotAllowed | POST
            DELETE | some-id | ''                      | 405 MethodNotAllowed | GET, HEAD
            POST   | deposit | account=a&origin=boss   | 422 Invalid          |
            """)
    void aBadRequestStoresNothing(String method, String name, String body, String error, String allow) {
        Answer answer = site.send(method, "/c/" + name, body);

        assertThat(answer.error()).isEqualTo(error);
        assertThat(answer.header("Allow")).isEqualTo(allow);
        assertThat(answer.body()).doesNotContain("jackson", "Exception", "dev.junkfood");
        assertThat(stored()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            User             | eve                    | 403 Forbidden
            User             | ''                     | 403 Forbidden
            Sec-Fetch-Site   | cross-site             | 403 CrossSiteRequest
            Origin           | https://other.example  | 403 CrossSiteRequest
            Content-Type     | text/xml               | 415 UnsupportedMediaType
            Idempotency-Key  | ""                     | 400 BadRequest
            Expected-Version | -1                     | 400 BadRequest
            """)
    void aBadHeaderStoresNothing(String header, String value, String error) {
        assertThat(site.post("/c/deposit", "account=a", header, value).error()).isEqualTo(error);
        assertThat(stored()).isEmpty();
    }

    @Test
    void anUnknownNameListsOnlyWhatTheCallerMaySend() {
        assertThat(site.post("/c/pong", "").at("/message")).endsWith("Use one of: deposit, transfer.");
        assertThat(site.post("/c/pong", "", "User", "eve").at("/message")).doesNotContain("deposit");
    }

    @Test
    void anInvalidCommandListsEveryField() {
        assertThat(site.post("/c/deposit", "amount=-1&reference=x").each("/errors", "/field"))
                .containsExactlyInAnyOrder("account", "amount", "reference");
    }

    @Test
    void aCommandOrASubjectThatIsTooLargeIsRefused() {
        assertThat(site.post("/c/deposit", "account=a&note=" + "x".repeat(200_000))
                        .error())
                .isEqualTo("413 ContentTooLarge");
        assertThat(site.post("/c/deposit", "account=" + "x".repeat(600)).error())
                .isEqualTo("422 InvalidSubject");
        assertThat(stored()).isEmpty();
    }

    @Test
    void aRefusalGivesItsCodeAndCanBeReadLater() {
        assertThat(site.post("/c/deposit", "account=a&note=refuse").error()).isEqualTo("409 Frozen");
        assertThat(site.get("/c/" + stored().get(0).id()).at("/command/error/code"))
                .isEqualTo("Frozen");
    }

    @Test
    void aFailuresClassAndMessageNeverReachTheCaller() {
        Answer first = site.post("/c/deposit", "account=a&note=fail", KEY, "k");
        Answer replay = site.post("/c/deposit", "account=a&note=fail", KEY, "k");
        Answer read = site.get("/c/" + stored().get(0).id());
        String location = site.post("/c/transfer", "", KEY, "t").header("Location");
        bus.step();
        Answer dead = site.get(location);

        assertThat(List.of(first.error(), replay.error())).containsOnly("500 CommandFailed");
        assertThat(List.of(read.at("/status"), dead.at("/status"))).containsExactly("failed", "dead");
        assertThat(first.body() + replay.body() + read.body() + dead.body())
                .doesNotContain("secrets", "Exception", "clearing");
    }

    @Test
    void oneKeyHasOneEffectForEachOrigin() {
        String id = site.post("/c/deposit", "account=a", KEY, "k").at("/command/_id");

        assertThat(site.post("/c/deposit", "{\"account\":\"a\"}", KEY, "\"k\"").at("/command/_id"))
                .isEqualTo(id);
        assertThat(site.post("/c/deposit", "account=b", KEY, "k").error()).isEqualTo("422 IdempotencyKeyReused");
        assertThat(site.post("/c/deposit", "account=b", KEY, "k", "User", "bob").status())
                .isEqualTo(200);
        assertThat(site.post("/c/deposit", "account=c", KEY, "nk", "User", "an").status())
                .isEqualTo(200);
        assertThat(stored()).hasSize(3);
    }

    @Test
    void anOutcomeIsReadOnlyByItsOriginOrByTheRule() {
        String path = "/c/" + site.post("/c/deposit", "account=a").at("/command/_id");
        String unexposed = "/c/"
                + bus.sendCommand(new PingCommand(), SendOptions.from("ann")).id();

        assertThat(site.get(path).status()).isEqualTo(200);
        assertThat(site.get(path, "User", "auditor").status()).isEqualTo(200);
        assertThat(site.get(path, "User", "bob").body())
                .isEqualTo(site.get("/c/none").body());
        assertThat(site.get(unexposed).status()).isEqualTo(404);
    }

    @Test
    void aStaleExpectedVersionIsRefused() {
        assertThat(site.post("/c/deposit", "account=a", "Expected-Version", "0").at("/events/0/version"))
                .isEqualTo("1");
        assertThat(site.post("/c/deposit", "account=a", "Expected-Version", "0").error())
                .isEqualTo("409 VersionConflict");
        assertThat(site.post("/c/transfer", "", "Expected-Version", "0").error())
                .isEqualTo("422 InvalidSubject");
    }

    @Test
    void whileACommandRunsItsKeyAndItsSubjectAskForALaterTry() throws Exception {
        Future<Answer> first =
                CompletableFuture.supplyAsync(() -> site.post("/c/deposit", "account=a&note=hold", KEY, "k"));
        bank.holding.await();
        Answer sameKey = site.post("/c/deposit", "account=a&note=hold", KEY, "k");
        Answer sameSubject = site.post("/c/deposit", "account=a");
        bank.release.countDown();

        assertThat(sameKey.error()).isEqualTo("409 StillRunning");
        assertThat(sameSubject.error()).isEqualTo("503 SubjectBusy");
        assertThat(List.of(sameKey.header("Retry-After"), sameSubject.header("Retry-After")))
                .containsOnly("1");
        assertThat(first.get().status()).isEqualTo(200);
    }

    @Test
    void anUnknownFateGivesTheIdToLookUp() {
        Answer answer = site.post("/c/deposit", "account=a&note=cut");
        Answer during = site.get(answer.header("Location"));
        bank.storeIsDown.set(false);

        assertThat(List.of(answer.error(), during.error())).containsExactly("503 FateUnknown", "503 StoreUnavailable");
        assertThat(List.of(answer.header("Retry-After"), during.header("Retry-After")))
                .containsOnly("5");
        assertThat(during.body()).doesNotContain("db.internal");
        assertThat(answer.at("/message"))
                .contains(site.get(answer.header("Location")).at("/command/_id"));
    }

    @Test
    void aRetryAfterAnOutageGetsTheRealOutcome() {
        Answer first = site.post("/c/deposit", "account=a&note=cut", "Idempotency-Key", "k");
        bank.storeIsDown.set(false);
        Answer retry = site.post("/c/deposit", "account=a&note=cut", "Idempotency-Key", "k");

        assertThat(first.error()).isEqualTo("503 FateUnknown");
        assertThat(retry.at("/command/status")).isEqualTo("performed");
        assertThat(bank.bus.audit().lastPosition()).isEqualTo(1);
    }

    @Test
    void theAnswerForAnInterruptedCommandAsksForANewKey() throws Exception {
        try (Bank other = new Bank(setup -> setup.lease(Duration.ofMillis(100)).outageWait(Duration.ZERO))) {
            Site own = Site.onJetty(
                    builder(other.bus)
                            .expose(DepositCommand.class)
                            .allow((request, command) -> true)
                            .build(),
                    "/c/*");
            try {
                Answer first = own.post("/c/deposit", "account=a&note=cut", "Idempotency-Key", "k");
                assertThatThrownBy(other.bus::step).isInstanceOf(StoreUnavailableException.class);
                other.storeIsDown.set(false);
                other.bus.step();
                Answer retry = own.post("/c/deposit", "account=a&note=cut", "Idempotency-Key", "k");

                assertThat(List.of(first.error(), retry.error()))
                        .containsExactly("503 FateUnknown", "500 CommandFailed");
                assertThat(retry.at("/message")).contains("was interrupted", "a new key");
            } finally {
                own.server().close();
            }
        }
    }

    @Test
    void aControllerGetsTheSameAnswersFromTheFilter() {
        assertThat(site.get("/own?note=fail").error()).isEqualTo("400 IllegalArgumentException");
        assertThat(site.get("/own?note=cut").error()).isEqualTo("503 FateUnknown");
    }

    @Test
    void itWorksAloneOnTomcatWithItsOwnLimitsAndAnExecutorOfTheApplications() throws Exception {
        try (Bank other =
                new Bank(setup -> setup.interceptCommands((command, options, next) -> command instanceof PingCommand
                        ? Outcome.performed(command, List.of())
                        : next.execute(command, options)))) {
            Site tomcat = Site.onTomcat(
                    builder(other.bus)
                            .expose(PingCommand.class, TransferCommand.class)
                            .allow((request, command) -> true)
                            .params(Params.reader().maxBytes(20))
                            .crossSiteCheck(CrossSiteCheck.trusting("https://friend.example"))
                            .build(),
                    "/app",
                    "/my commands/*");
            try {
                assertThat(tomcat.post("/app/my%20commands/transfer", "").header("Location"))
                        .startsWith("/app/my%20commands/");
                assertThat(tomcat.post("/app/my%20commands/ping", "", "Origin", "https://friend.example")
                                .at("/command/_type"))
                        .isEqualTo("ping");
                assertThat(tomcat.post("/app/my%20commands/ping", "a=" + "x".repeat(30))
                                .error())
                        .isEqualTo("413 ContentTooLarge");
            } finally {
                tomcat.server().close();
            }
        }
    }

    @Test
    void thereIsNoOpenDefault() {
        assertThatThrownBy(() -> CommandEndpoint.builder(bus).build()).hasMessageContaining("origin(...)");
        assertThatThrownBy(() -> builder(bus).build()).hasMessageContaining("allow(...)");
        assertThatThrownBy(() -> builder(bus).allow((request, command) -> true).build())
                .hasMessageContaining("expose(...)");
    }

    @Test
    void theManualsEndpointRefusesWhoeverIsNotSignedIn() throws Exception {
        // snippet: command-endpoint
        App commands = CommandEndpoint.builder(bus)
                .expose(DepositCommand.class, TransferCommand.class)
                .origin(HttpServletRequest::getRemoteUser)
                .allowSending((request, type) -> type == DepositCommand.class || request.isUserInRole("teller"))
                .build();
        Stack stack = Stack.builder()
                .use(new RequestId())
                .use(new ErrorHandler())
                .use(new BusErrors())
                .map("/commands", commands)
                .build();
        // end snippet
        site.server().close();
        site = Site.onJetty(stack, "/*");

        assertThat(site.post("/commands/deposit", "account=a").error()).isEqualTo("403 Forbidden");
    }

    record Move(String from, String to) implements Command, OnSubjects {
        @Override
        public List<String> subjects() {
            return List.of(from, to);
        }
    }

    @Test
    void eachOfSeveralSubjectsCanHaveAnExpectedVersion() throws Exception {
        try (Bank moving = new Bank(builder -> builder.handle(
                Move.class,
                (move, context) -> context.on(move.to()).sendEvent(new Bank.DepositedEvent(BigDecimal.ONE, 0, ""))))) {
            Site moves = Site.onJetty(
                    CommandEndpoint.builder(moving.bus)
                            .expose(Move.class)
                            .origin(Site::user)
                            .allow((request, command) -> true)
                            .build(),
                    "/c/*");
            Function<String, Site.Answer> move =
                    versions -> moves.post("/c/move", "from=a&to=%C3%BC%2C%2B", "Expected-Version", versions);
            try {
                assertThat(move.apply("a=0, %C3%BC%2C+=0").at("/command/subject/1"))
                        .isEqualTo("ü,+");
                assertThat(move.apply("a=0, %C3%BC%2C+=0").error()).isEqualTo("409 VersionConflict");
                assertThat(Stream.of("a=0,a=1", "a=0,1", "a=x", "%z=1")
                                .map(move)
                                .map(Site.Answer::status))
                        .containsOnly(400);
                assertThat(Stream.of("0", "other=0").map(move).map(Site.Answer::status))
                        .containsOnly(422);
            } finally {
                moves.server().close();
            }
        }
    }
}
