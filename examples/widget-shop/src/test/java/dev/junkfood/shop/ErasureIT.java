package dev.junkfood.shop;

import static dev.junkfood.shop.ShopProcess.json;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.bson.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ErasureIT {
    private static final String[] ERASED = {"Ann Adams", "Sturdy and quiet", "Rusted at once", "Never came"};

    @Test
    void oneRequestErasesACustomersReviewsFromTwoShopsAndTheirFiles(@TempDir Path folder) throws IOException {
        String port = Integer.toString(ShopProcess.freePort());
        String uri = "mongodb://127.0.0.1:" + port;
        try (ShopProcess one = new ShopProcess(folder, "MONGO_PORT", port)) {
            one.post("/widgets", "widget[name]=Cog");
            try (ShopProcess two = new ShopProcess(folder, "MONGODB_URI", uri);
                    MongoClient client = MongoClients.create(uri)) {
                assertThat(review(one, "Cog", "c1", "Ann Adams", "Sturdy and quiet", 5))
                        .contains("performed");
                assertThat(review(two, "Cog", "c1", "Ann Adams", "Rusted at once", 1))
                        .contains("performed");
                assertThat(review(two, "Gear", "c1", "Ann Adams", "Never came", 1))
                        .contains("UnknownWidget");
                assertThat(review(one, "Cog", "c2", "Bob Brown", "Fine", 6)).contains("stars");
                review(one, "Cog", "c2", "Bob Brown", "Fine", 3);
                assertThat(one.get("/reviews").body()).contains("Ann Adams", "Rusted at once");
                String head =
                        json(one.get("/audit/api/verify").body()).get("head").asString();

                assertThat(two.post("/audit/api/erasures", "{\"person\": \"c1\", \"reason\": \"request 7\"}")
                                .statusCode())
                        .isEqualTo(200);

                assertThat(everythingIn(client.getDatabase("widget_shop")))
                        .contains("Bob Brown")
                        .doesNotContain(ERASED);
                for (ShopProcess shop : List.of(one, two)) {
                    assertThat(json(shop.get("/reviews").body())).isEqualTo(json("""
                            [{"name": "Cog", "author": null, "text": null, "stars": 5},
                             {"name": "Cog", "author": null, "text": null, "stars": 1},
                             {"name": "Cog", "author": "Bob Brown", "text": "Fine", "stars": 3}]"""));
                    assertThat(shop.get("/audit/api/export?format=csv").body())
                            .contains("Bob Brown")
                            .doesNotContain(ERASED);
                    assertThat(shop.get("/audit/api/verify?head=" + head).body())
                            .contains("\"ok\":true", "\"erased_records\":5");
                }
            }
            one.process.destroy();
            one.process.onExit().join();
        }
        assertThat(Files.readString(folder.resolve("data/journal"), ISO_8859_1))
                .contains("Bob Brown")
                .doesNotContain(ERASED);
    }

    private static String review(
            ShopProcess shop, String name, String customer, String author, String text, int stars) {
        String form =
                "name=" + name + "&customer=" + customer + "&author=" + author + "&text=" + text + "&stars=" + stars;
        return shop.post("/commands/widget_review", form.replace(' ', '+')).body();
    }

    private static String everythingIn(MongoDatabase database) {
        List<Document> all = new ArrayList<>();
        database.listCollectionNames()
                .forEach(name -> database.getCollection(name).find().into(all));
        return all.toString();
    }
}
