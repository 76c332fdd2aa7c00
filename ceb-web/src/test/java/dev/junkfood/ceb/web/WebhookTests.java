package dev.junkfood.ceb.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.SendOptions;
import dev.junkfood.ceb.Subscription;
import dev.junkfood.ceb.retry.RetryPolicy;
import dev.junkfood.ceb.store.EventRecord;
import dev.junkfood.ceb.subscription.RetryLater;
import dev.junkfood.ceb.subscription.SubscriptionOptions;
import io.cloudevents.CloudEvent;
import io.cloudevents.jackson.JsonFormat;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class WebhookTests {
    private static final String SECRET =
            "whsec_" + Base64.getEncoder().encodeToString("a key of 32 bytes for the tests!".getBytes(UTF_8));
    private static final String FORMER =
            "whsec_" + Base64.getEncoder().encodeToString("the key that came before".getBytes(UTF_8));

    private final Bank bank = new Bank();
    private final Bus bus = bank.bus;
    private final List<Message> received = new CopyOnWriteArrayList<>();
    private final Queue<Reply> replies = new ConcurrentLinkedQueue<>();
    private HttpServer receiver;
    private String url;

    private interface Reply {
        void send(HttpExchange exchange) throws IOException;
    }

    private record Message(Headers headers, String body) {
        CloudEvent verified(String secret) throws Exception {
            new com.standardwebhooks.Webhook(secret).verify(body, HttpHeaders.of(headers, (name, value) -> true));
            return new JsonFormat().deserialize(body.getBytes(UTF_8));
        }
    }

    @BeforeEach
    void start() throws IOException {
        receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        receiver.createContext("/", exchange -> {
            received.add(new Message(
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
            Objects.requireNonNullElse(replies.poll(), status(204, "Server", "test"))
                    .send(exchange);
        });
        receiver.start();
        url = "http://127.0.0.1:" + receiver.getAddress().getPort() + "/hook?key=private";
    }

    @AfterEach
    void stop() {
        bank.close();
        receiver.stop(0);
    }

    private static Reply status(int status, String header, String value) {
        return exchange -> {
            exchange.getResponseHeaders().add(header, value);
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        };
    }

    private EventRecord event() {
        bank.deposit("ann", "a", "Grüße");
        return bus.audit().eventsAfter(0, 1).get(0);
    }

    private Webhook.Builder webhook() {
        return Webhook.builder(url, SECRET);
    }

    @Test
    void independentLibrariesVerifyAndReadEachMessage() throws Exception {
        String secret = SECRET;
        // snippet: webhook
        Webhook webhook = Webhook.builder(url, secret).source("/bank").build();
        bus.subscribeToRecords("webhook", SubscriptionOptions.defaults(), webhook);
        // end snippet
        EventRecord event = event();
        bus.step();

        Message message = received.get(0);
        CloudEvent read = message.verified(SECRET);
        assertThat(List.of(
                        read.getId(),
                        read.getType(),
                        read.getSubject(),
                        read.getSource().toString(),
                        read.getExtension("sequence")))
                .isEqualTo(List.of(event.id(), "deposited", "account/a", "/bank", "0000000000000000001"));
        assertThat(read.getTime().toInstant()).isEqualTo(event.createdAt());
        assertThat(new String(read.getData().toBytes(), UTF_8)).isEqualTo(event.toJson());
        assertThat(message.headers().getFirst("Content-Type")).startsWith(JsonFormat.CONTENT_TYPE);
        assertThatThrownBy(() -> message.verified(FORMER)).hasMessageContaining("signature");
    }

    @Test
    void aRetryKeepsItsIdAndItsPlaceInTheOrder() {
        replies.addAll(List.of(status(500, "Server", "test"), status(307, "Location", url)));
        bank.deposit("ann", "a", "one");
        bank.deposit("ann", "b", "two");
        bus.subscribeToRecords(
                "webhook",
                SubscriptionOptions.defaults().withRetries(new RetryPolicy(1, Duration.ZERO, Duration.ZERO)),
                webhook().build());
        bus.step();

        List<String> ids =
                bus.audit().eventsAfter(0, 2).stream().map(EventRecord::id).toList();
        assertThat(received)
                .extracting(message -> message.headers().getFirst("webhook-id"))
                .containsExactly(ids.get(0), ids.get(0), ids.get(0), ids.get(1));
    }

    @Test
    void aRedirectIsNotFollowedAndItsErrorHidesTheUrlsSecret() {
        replies.add(status(307, "Location", url));

        assertThatThrownBy(() -> webhook().build().handle(event()))
                .hasMessageEndingWith("answered 307.")
                .hasMessageNotContaining("private");
        assertThat(received).hasSize(1);
    }

    @Test
    void retryAfterIsReadAsSecondsOrADateAndCapped() {
        String inAnHour = DateTimeFormatter.RFC_1123_DATE_TIME.format(
                Instant.now().plusSeconds(3600).atZone(ZoneOffset.UTC));
        Webhook webhook = webhook().build();
        EventRecord event = event();

        Map.of("120", 120L, inAnHour, 3600L, "9".repeat(30), 86_400L, "100000", 86_400L)
                .forEach((header, seconds) -> {
                    replies.add(status(429, "Retry-After", header));
                    assertThatThrownBy(() -> webhook.handle(event))
                            .isInstanceOfSatisfying(
                                    RetryLater.class,
                                    later -> assertThat(later.delay().toSeconds())
                                            .isBetween(seconds - 60, seconds));
                });
        replies.add(status(503, "Retry-After", "soon"));
        assertThatThrownBy(() -> webhook.handle(event)).isInstanceOf(IOException.class);
    }

    @Test
    void afterGoneNothingIsSentAndNothingIsLost() {
        replies.add(status(410, "Server", "test"));
        EventRecord event = event();
        Webhook webhook = webhook().build();
        Subscription subscription = bus.subscribeToRecords("webhook", SubscriptionOptions.defaults(), webhook);
        bus.step();

        assertThatThrownBy(() -> webhook.handle(event)).hasMessageContaining("410");
        assertThat(received).hasSize(1);
        assertThat(subscription.status().lag()).isEqualTo(1);
    }

    @Test
    void aSilentOrAbsentReceiverIsAFailure() {
        replies.add(exchange -> {});
        EventRecord event = event();

        assertThatThrownBy(
                        () -> webhook().timeout(Duration.ofMillis(300)).build().handle(event))
                .isInstanceOf(IOException.class);
        receiver.stop(0);
        assertThatThrownBy(() -> webhook().build().handle(event)).hasMessageContaining("could not be reached");
    }

    @Test
    void anEndlessAnswerIsCutOffAndStillCounts() throws Exception {
        CountDownLatch cutOff = new CountDownLatch(1);
        replies.add(exchange -> {
            exchange.sendResponseHeaders(200, 0);
            try {
                for (int i = 0; i < 10_000; i++) {
                    exchange.getResponseBody().write(new byte[65_536]);
                }
            } catch (IOException e) {
                cutOff.countDown();
            }
        });

        webhook().build().handle(event());

        assertThat(cutOff.await(20, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void formerSecretsSignTooAndAnyIdOrSubjectCanBeSent() throws Exception {
        bus.sendEvent(
                new Bank.DepositedEvent(BigDecimal.ONE, 1, ""),
                SendOptions.defaults().withId("größe.1\n"));
        bank.deposit("ann", "line\nbreak", "");
        Webhook webhook = Webhook.builder(url, SECRET, FORMER).build();
        for (EventRecord event : bus.audit().eventsAfter(0, 2)) {
            webhook.handle(event);
        }

        assertThat(received.get(0).verified(FORMER).getId()).matches("[0-9a-f-]{36}");
        assertThat(received.get(1).verified(SECRET).getSubject()).isNull();
    }

    @Test
    void aSecretThatIsPastedWithAByteOrderMarkOrOddSpacesSignsAsTheCleanOne() throws Exception {
        byte[] body = {1, 2, 3};
        WebhookSigner pasted = new WebhookSigner(List.of("\uFEFF\u00A0 " + SECRET + "\u202F\u200B\r\n"));

        assertThat(pasted.sign("id", 7, body)).isEqualTo(new WebhookSigner(List.of(SECRET)).sign("id", 7, body));
    }

    @Test
    void aBadUrlOrSecretIsRefusedAtOnceAndNotShown() {
        for (String bad : List.of(
                "",
                "example.test/private",
                "ftp://example.test/private",
                "https://ann:private@example.test",
                "http://a b/private")) {
            assertThatThrownBy(() -> Webhook.builder(bad, SECRET))
                    .hasMessageContaining("URL")
                    .hasMessageNotContaining("private");
        }
        for (String bad : List.of("", "whsec_private!", "whsec_privateA")) {
            assertThatThrownBy(() -> Webhook.builder(url, bad))
                    .hasMessageContaining("secret")
                    .hasMessageNotContaining("private");
        }
    }
}
