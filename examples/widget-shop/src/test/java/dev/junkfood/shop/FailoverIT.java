package dev.junkfood.shop;

import static dev.junkfood.shop.ShopProcess.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.testservers.NeedsMongod;
import dev.junkfood.testservers.ReplicaSet;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Two shops on a replica set with MongoDB's own election timeout, and clients that retry as docs/web.md tells them to. */
@NeedsMongod
class FailoverIT {
    private static final String DATABASE = "shop";
    private static final int CLIENTS = 12;
    private static final int WIDGETS = 12;
    private static final int STOCK = 100_000;
    private static final Duration TIMEOUT = Duration.ofMinutes(3);

    private final Queue<String> sales = new ConcurrentLinkedQueue<>();
    private final Queue<String> otherEndings = new ConcurrentLinkedQueue<>();
    private final AtomicInteger retries = new AtomicInteger();
    private volatile boolean selling = true;
    private volatile boolean ended;

    @Test
    void everyRetryEndsInOneSaleThroughAStepDownAPausedPrimaryAndARollback(@TempDir Path folder) throws IOException {
        try (ReplicaSet set = ReplicaSet.start(ReplicaSet.DEFAULT_ELECTION_TIMEOUT);
                ShopProcess one = shop(folder, set);
                ShopProcess two = shop(folder, set)) {
            List<ShopProcess> shops = List.of(one, two);
            shops.forEach(ShopProcess::url);
            for (int i = 0; i < WIDGETS; i++) {
                assertThat(post(shops, i, "widget_create", "quantity=" + STOCK + "&name=w" + i)
                                .statusCode())
                        .isEqualTo(200);
            }

            CompletableFuture<Void> clients = Clients.run(CLIENTS, STOCK, turn -> sell(shops, WIDGETS + turn));
            awaitSales();
            set.stepDown();
            awaitSales();
            set.whilePaused(set.primary(), this::awaitSales);
            awaitSales();
            set.rollBack(DATABASE, this::awaitSales);
            awaitSales();
            selling = false;
            clients.join();

            System.out.println(sales.size() + " sales took " + retries + " retries.");
            assertThat(otherEndings).isEmpty();
            assertThat(retries).hasPositiveValue();
            assertEachSaleIsStoredOnce(one);
            assertThat(two.stock().values().stream()
                            .mapToLong(left -> STOCK - left)
                            .sum())
                    .isEqualTo(sales.size());
        } finally {
            ended = true;
        }
    }

    private void assertEachSaleIsStoredOnce(ShopProcess shop) {
        List<JsonNode> events = shop.log("events");
        assertThat(events)
                .filteredOn(event -> event.get("_type").asString().equals("widget_sold"))
                .extracting(event -> event.get("command_id").asString())
                .doesNotHaveDuplicates()
                .containsExactlyInAnyOrderElementsOf(sales);
        assertThat(events)
                .extracting(event -> event.get("position").asLong())
                .isEqualTo(LongStream.rangeClosed(1, events.size()).boxed().toList());
        assertThat(shop.log("commands"))
                .hasSize(WIDGETS + sales.size())
                .allMatch(command -> command.get("status").asString().equals("performed"));
        assertThat(shop.read("/audit/api/verify")).startsWith("{\"ok\":true");
    }

    private boolean sell(List<ShopProcess> shops, int key) {
        HttpResponse<String> answer = post(shops, key, "widget_sell", "name=w" + key % WIDGETS);
        if (answer.statusCode() == 200) {
            sales.add(json(answer.body()).requiredAt("/command/_id").asString());
        } else {
            otherEndings.add(answer.statusCode() + " " + answer.body());
        }
        return selling;
    }

    /** Sends under one key until the answer no longer asks for a retry. Each retry goes to the other shop. */
    private HttpResponse<String> post(List<ShopProcess> shops, int key, String command, String form) {
        long deadline = System.nanoTime() + TIMEOUT.toNanos();
        for (int attempt = 0; ; attempt++) {
            HttpResponse<String> answer = shops.get((key / WIDGETS + key + attempt) % 2)
                    .send(
                            "/commands/" + command,
                            form,
                            "Authorization",
                            "Bearer " + ShopProcess.TOKEN,
                            "Idempotency-Key",
                            "key-" + key)
                    .join();
            if (answer.headers().firstValue("Retry-After").isEmpty() || ended || System.nanoTime() - deadline > 0) {
                return answer;
            }
            retries.incrementAndGet();
            LockSupport.parkNanos(Duration.ofMillis(200).toNanos());
        }
    }

    private void awaitSales() {
        int before = sales.size();
        await().atMost(TIMEOUT).until(() -> sales.size() >= before + 2 * CLIENTS);
    }

    private static ShopProcess shop(Path folder, ReplicaSet set) throws IOException {
        return new ShopProcess(folder, "MONGODB_URI", set.uri().replace("/?", "/" + DATABASE + "?"));
    }
}
