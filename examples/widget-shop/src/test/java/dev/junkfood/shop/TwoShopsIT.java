package dev.junkfood.shop;

import static dev.junkfood.shop.ShopProcess.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import dev.junkfood.testservers.TestServers;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Runs on a new database of a real server if the build has one, and otherwise on the embedded server. */
class TwoShopsIT {
    @Test
    void twoShopsSellExactlyTheStockAndEachShowsWhatTheOtherDid(@TempDir Path folder) throws IOException {
        String name = "shop_test_" + Long.toHexString(System.nanoTime());
        try (EmbeddedMongo embedded = EmbeddedMongo.inMemory()) {
            String uri = TestServers.realUri().orElse(embedded.uri()).replaceFirst("(://[^/?]+)[^?]*", "$1/" + name);
            try (MongoClient client = MongoClients.create(uri)) {
                try (ShopProcess one = new ShopProcess(folder, "MONGODB_URI", uri);
                        ShopProcess two = new ShopProcess(folder, "MONGODB_URI", uri)) {
                    sell(List.of(one, two));
                    assertThat(client.getDatabase(name)
                                    .getCollection("widgets")
                                    .find()
                                    .first())
                            .containsEntry("_id", "Cog");
                } finally {
                    client.getDatabase(name).drop();
                }
            }
        }
    }

    private static void sell(List<ShopProcess> shops) {
        shops.forEach(ShopProcess::url);
        shops.get(0).post("/widgets", "widget[name]=Cog&widget[quantity]=100");
        assertThat(shops.get(1).get("/").body()).contains("<td>Cog</td>");
        Map<String, Integer> answers = new ConcurrentHashMap<>();

        Clients.run(32, 400, turn -> {
                    JsonNode answer = json(shops.get(turn % 2)
                            .post("/commands/widget_sell", "name=Cog")
                            .body());
                    answers.merge(
                            answer.path(answer.has("code") ? "code" : "status").asString(), 1, Integer::sum);
                    return true;
                })
                .join();

        assertThat(answers).isEqualTo(Map.of("performed", 100, "OutOfStock", 300));
        assertThat(shops).allSatisfy(shop -> {
            assertThat(shop.stock()).isEqualTo(Map.of("Cog", 0L));
            assertThat(shop.log("events")).hasSize(102);
        });
    }
}
