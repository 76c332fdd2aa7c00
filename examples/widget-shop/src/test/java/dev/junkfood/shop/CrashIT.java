package dev.junkfood.shop;

import static dev.junkfood.shop.ShopProcess.TIMEOUT;
import static dev.junkfood.shop.ShopProcess.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.standardwebhooks.Webhook;
import com.standardwebhooks.exceptions.EmptyWebhookSecretException;
import com.standardwebhooks.exceptions.WebhookVerificationException;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.junkfood.testservers.NeedsMongod;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpHeaders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class CrashIT {
    private static final String SECRET = "whsec_" + Base64.getEncoder().encodeToString(new byte[32]);

    @TempDir
    Path folder;

    /** Posts from 16 clients, kills the shop among them, and returns the ids that it had acknowledged. */
    private static Set<String> killUnderLoad(
            ShopProcess shop, String command, IntFunction<String> form, Callable<Boolean> also) {
        Set<String> acknowledged = ConcurrentHashMap.newKeySet();
        shop.url();
        CompletableFuture<Void> load = Clients.run(
                16,
                20_000,
                turn -> shop.send(
                                "/commands/" + command,
                                form.apply(turn),
                                "Authorization",
                                "Bearer " + ShopProcess.TOKEN)
                        .handle((answer, lost) -> lost == null
                                && acknowledged.add(json(answer.body())
                                        .requiredAt("/command/_id")
                                        .asString()))
                        .join());
        await().atMost(TIMEOUT)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> acknowledged.size() >= 200 && also.call());
        assertThat(load).as("the load, when the shop is killed").isNotDone();
        shop.kill();
        load.join();
        return acknowledged;
    }

    private static List<String> each(List<JsonNode> records, String field) {
        return records.stream()
                .map(record -> record.requiredAt(field).asString())
                .toList();
    }

    private static List<String> upTo(int last) {
        return IntStream.rangeClosed(1, last).mapToObj(Integer::toString).toList();
    }

    @Test
    void everyAcknowledgedCommandIsThereOnceWithItsEventsAndNoGap() throws Exception {
        assertNothingAcknowledgedIsLost(() -> new ShopProcess(folder));
    }

    @Test
    @NeedsMongod
    void everyAcknowledgedCommandIsThereOnARealServerToo() throws Exception {
        assertNothingAcknowledgedIsLost(() -> ShopProcess.onTestServer(folder));
    }

    private static void assertNothingAcknowledgedIsLost(Callable<ShopProcess> start) throws Exception {
        Set<String> acknowledged;
        try (ShopProcess shop = start.call()) {
            acknowledged = killUnderLoad(shop, "widget_create", turn -> "quantity=5&name=w" + turn, () -> true);
        }
        try (ShopProcess shop = start.call()) {
            List<JsonNode> events = shop.log("events");
            Map<String, List<JsonNode>> byCommand = events.stream()
                    .collect(Collectors.groupingBy(
                            event -> event.get("command_id").asString()));

            assertThat(each(shop.log("commands"), "/_id"))
                    .containsAll(acknowledged)
                    .doesNotHaveDuplicates();
            assertThat(byCommand.keySet()).containsAll(acknowledged);
            assertThat(byCommand.values())
                    .allSatisfy(
                            own -> assertThat(each(own, "/_type")).containsExactly("widget_created", "widget_stocked"));
            assertThat(each(events, "/position")).isEqualTo(upTo(events.size()));
            assertThat(shop.stock().values()).hasSize(byCommand.size()).containsOnly(5L);
            assertThat(shop.get("/audit/api/verify").body()).startsWith("{\"ok\":true");
        }
    }

    @Test
    void restocksTakeEffectOnceAndAReceiverThatWasDownGetsEveryEventInOrder() throws IOException {
        AtomicInteger accepts = new AtomicInteger(20);
        List<JsonNode> received = new CopyOnWriteArrayList<>();
        HttpServer receiver = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        receiver.createContext("/", exchange -> receive(exchange, accepts, received));
        receiver.start();
        String[] variables = {
            "WEBHOOK_URL", "http://127.0.0.1:" + receiver.getAddress().getPort(), "WEBHOOK_SECRET", SECRET
        };
        try (ShopProcess first = ShopProcess.onTestServer(folder, variables)) {
            List.of("w0", "w1", "w2", "w3").forEach(name -> first.post("/commands/widget_create", "name=" + name));
            Set<String> accepted = killUnderLoad(
                    first, "widget_restock", turn -> "quantity=1&name=w" + turn % 4, () -> accepts.get() < 0);
            try (ShopProcess shop = ShopProcess.onTestServer(folder, variables)) {
                await().atMost(TIMEOUT.multipliedBy(2))
                        .until(() -> Stream.of("queued", "running", "queued")
                                .allMatch(status -> shop.get("/audit/api/unfinished?limit=1&status=" + status)
                                        .body()
                                        .startsWith("{\"items\":[]")));
                accepts.set(Integer.MAX_VALUE);
                List<JsonNode> events = shop.log("events");
                await().atMost(TIMEOUT).until(() -> received.stream().distinct().count() == events.size());

                assertThat(each(events, "/command_id")).containsAll(accepted).doesNotHaveDuplicates();
                assertThat(shop.stock().values().stream()
                                .mapToLong(Long::longValue)
                                .sum())
                        .isEqualTo(events.size() - 4);
                assertThat(received.stream().distinct().toList()).isEqualTo(events);
            }
        } finally {
            receiver.stop(0);
        }
    }

    /** Takes as many messages as it accepts, and after that drops each connection. */
    private static void receive(HttpExchange exchange, AtomicInteger accepts, List<JsonNode> received)
            throws IOException {
        try (exchange) {
            String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
            new Webhook(SECRET).verify(body, HttpHeaders.of(exchange.getRequestHeaders(), (name, value) -> true));
            if (accepts.decrementAndGet() >= 0) {
                received.add(json(body).get("data"));
                exchange.sendResponseHeaders(204, -1);
            }
        } catch (WebhookVerificationException | EmptyWebhookSecretException e) {
            throw new IOException(e);
        }
    }
}
