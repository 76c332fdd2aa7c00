package dev.junkfood.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.mongo.embedded.EmbeddedMongo;
import dev.junkfood.testservers.TestServers;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class OutageIT {
    private static final List<String> PATHS = List.of(
            "/",
            "/widgets",
            "/commands/x",
            "/audit/",
            "/audit/queue",
            "/audit/subscriptions",
            "/audit/api/events",
            "/audit/api/commands",
            "/audit/api/verify",
            "/audit/api/export");

    @ParameterizedTest
    @EnumSource(names = {"DOWN", "HANGING"})
    void everyRouteAnswers503WithinTenSecondsAndThenResumes(Relay.State outage, @TempDir Path folder)
            throws IOException {
        try (EmbeddedMongo mongo = EmbeddedMongo.inMemory();
                Relay relay = new Relay(
                        TestServers.startsMongod() ? TestServers.standalone().port() : mongo.port());
                ShopProcess shop = new ShopProcess(
                        folder,
                        "MONGODB_URI",
                        "mongodb://127.0.0.1:" + relay.port() + "/" + ShopProcess.databaseOf(folder))) {
            shop.post("/commands/widget_create", "name=Cog&quantity=50");
            assertThat(shop.stock()).isEqualTo(Map.of("Cog", 50L));
            List<Supplier<HttpResponse<String>>> requests = new ArrayList<>();
            PATHS.forEach(path -> requests.add(() -> shop.get(path)));
            requests.add(() -> shop.post("/widgets", "widget[name]=Lost"));
            requests.add(() -> shop.post("/commands/widget_restock", "name=Lost&quantity=1"));
            requests.addAll(Collections.nCopies(8, () -> shop.post("/commands/widget_sell", "name=Lost")));

            relay.set(outage);
            Clients.run(requests.size(), requests.size(), turn -> {
                        long began = System.nanoTime();
                        HttpResponse<String> answer = requests.get(turn).get();
                        assertThat(answer.statusCode()).as("%s", answer.uri()).isEqualTo(503);
                        assertThat(answer.headers().firstValue("Retry-After")).isPresent();
                        assertThat(Duration.ofNanos(System.nanoTime() - began))
                                .as("%s", answer.uri())
                                .isLessThan(Duration.ofSeconds(10));
                        return true;
                    })
                    .join();
            relay.set(Relay.State.UP);

            await().atMost(ShopProcess.TIMEOUT)
                    .until(() -> shop.post("/commands/widget_restock", "name=Cog&quantity=7")
                                    .statusCode()
                            == 202);
            await().atMost(ShopProcess.TIMEOUT)
                    .ignoreExceptions()
                    .until(() -> shop.stock().get("Cog") >= 57);
            assertThat(shop.output().lines().skip(1))
                    .hasSizeBetween(1, 2)
                    .first()
                    .asString()
                    .contains("unavailable");
        }
    }
}
