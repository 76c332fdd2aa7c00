package dev.junkfood.shop;

import static dev.junkfood.shop.ShopProcess.json;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.mongo.embedded.EmbeddedMongo;
import dev.junkfood.testservers.ReplicaSet;
import dev.junkfood.testservers.TestServers;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Two shops: on a replica set under {@code -Pmongod}, and otherwise on the embedded server. */
class MovesAndReservationsIT {
    private static final List<String> WIDGETS = List.of("a", "b", "c");
    private static final int STOCK = 40;
    private static final int RESERVATIONS = 40;

    @Test
    void noStockIsMadeOrLostAndEachReservationEndsOnce(@TempDir Path folder) throws IOException {
        try (EmbeddedMongo embedded = EmbeddedMongo.inMemory();
                ReplicaSet set =
                        TestServers.startsMongod() ? ReplicaSet.start(ReplicaSet.DEFAULT_ELECTION_TIMEOUT) : null;
                ShopProcess one = new ShopProcess(folder, "MONGODB_URI", set == null ? embedded.uri() : set.uri());
                ShopProcess two = new ShopProcess(folder, "MONGODB_URI", set == null ? embedded.uri() : set.uri())) {
            List<ShopProcess> shops = List.of(one, two);
            shops.forEach(ShopProcess::url);
            WIDGETS.forEach(name -> one.post("/commands/widget_create", "name=" + name + "&quantity=" + STOCK));

            crossMoves(shops);
            raceDeadlines(shops);

            assertThat(two.get("/audit/api/verify").body()).startsWith("{\"ok\":true");
        }
    }

    private static void crossMoves(List<ShopProcess> shops) {
        Queue<String> answers = new ConcurrentLinkedQueue<>();
        Clients.run(24, 144, turn -> {
                    String route =
                            "from=" + WIDGETS.get(turn % 3) + "&to=" + WIDGETS.get((turn + 1 + turn / 3 % 2) % 3);
                    return answers.add(
                            answer(shops.get(turn / 6 % 2), "widget_move", route + "&quantity=" + (1 + turn * 7 % 30)));
                })
                .join();

        assertThat(answers).contains("performed").isSubsetOf("performed", "OutOfStock");
        Map<String, Long> stock = new HashMap<>();
        for (JsonNode event : shops.get(0).log("events")) {
            long quantity = event.at("/data/quantity").asLong(0);
            assertThat(stock.merge(
                            event.at("/data/name").asString(),
                            isA(event, "widget_unstocked") ? -quantity : quantity,
                            Long::sum))
                    .isNotNegative();
        }
        assertThat(stock.values().stream().mapToLong(Long::longValue).sum()).isEqualTo(3 * STOCK);
        assertThat(shops).allSatisfy(shop -> assertThat(shop.stock()).isEqualTo(stock));
    }

    /** Each is collected from a little before its deadline to a little after. */
    private static void raceDeadlines(List<ShopProcess> shops) {
        Map<String, String> answers = new ConcurrentHashMap<>();
        shops.get(0).post("/commands/widget_create", "name=d&quantity=" + RESERVATIONS);
        Clients.run(8, RESERVATIONS, turn -> {
                    JsonNode reserved = json(shops.get(turn % 2)
                            .post("/commands/widget_reserve", "name=d&quantity=1&seconds=1")
                            .body());
                    String reservation =
                            reserved.requiredAt("/events/0/data/reservation").asString();
                    Instant collectAt = Instant.parse(
                                    reserved.requiredAt("/command/created_at").asString())
                            .plusMillis(500 + 25L * turn);
                    await().pollDelay(Duration.ZERO)
                            .pollInterval(Duration.ofMillis(10))
                            .until(() -> Instant.now().isAfter(collectAt));
                    answers.put(
                            reservation,
                            answer(shops.get(turn / 2 % 2), "widget_collect", "name=d&reservation=" + reservation));
                    return true;
                })
                .join();
        await().until(() -> json(shops.get(0).get("/audit/api/unfinished").body())
                .get("items")
                .isEmpty());

        Map<String, List<String>> endings = shops.get(1).log("events").stream()
                .filter(event -> isA(event, "widget_collected") || isA(event, "widget_released"))
                .collect(Collectors.groupingBy(
                        event -> event.at("/data/reservation").asString(),
                        Collectors.mapping(event -> event.get("_type").asString(), Collectors.toList())));
        assertThat(answers).hasSize(RESERVATIONS).allSatisfy((reservation, answer) -> {
            assertThat(answer).isIn("performed", "UnknownReservation");
            assertThat(endings.get(reservation))
                    .containsExactly(answer.equals("performed") ? "widget_collected" : "widget_released");
        });
        int released = Collections.frequency(answers.values(), "UnknownReservation");
        System.out.println(released + " of " + RESERVATIONS + " reservations were released.");
        assertThat(shops.get(0).stock()).containsEntry("d", (long) released);
    }

    private static boolean isA(JsonNode event, String type) {
        return event.get("_type").asString().equals(type);
    }

    /** On a slow machine the last in line is told that its subjects are busy, and asks again. */
    private static String answer(ShopProcess shop, String command, String form) {
        JsonNode answer = json(ShopProcess.retrying(() -> shop.post("/commands/" + command, form))
                .body());
        return answer.path(answer.has("code") ? "code" : "status").asString();
    }
}
