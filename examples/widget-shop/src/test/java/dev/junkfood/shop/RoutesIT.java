package dev.junkfood.shop;

import static dev.junkfood.shop.ShopProcess.json;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RoutesIT {
    private static ShopProcess shop;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        shop = ShopProcess.onTestServer(folder);
    }

    @AfterAll
    static void stop() {
        shop.close();
    }

    @Test
    void aFormPostAndAJsonPostEachCreateAWidget() {
        HttpResponse<String> form = shop.send(
                        "/widgets", "widget[name]=Cog&widget[color]=&widget[tags][]=a&widget[supplier_pin]=pin-4711")
                .join();
        HttpResponse<String> api =
                shop.post("/commands/widget_create", "{\"name\":\"Gear\",\"price\":0.10,\"quantity\":2}");

        assertThat(form.statusCode()).isEqualTo(303);
        assertThat(form.headers().firstValue("Location")).hasValue("/");
        assertThat(json(api.body()).at("/events/0/_type").asString()).isEqualTo("widget_created");
        assertThat(api.headers().firstValue("Set-Cookie")).isEmpty();
        assertThat(shop.get("/widgets").body())
                .contains(
                        "{\"name\":\"Cog\",\"color\":\"red\",\"price\":null,\"quantity\":0}",
                        "{\"name\":\"Gear\",\"color\":\"red\",\"price\":0.10,\"quantity\":2}");
        assertThat(shop.get("/audit/api/export?format=jsonl").body())
                .contains("Cog")
                .doesNotContain("pin-4711");
    }

    @Test
    void numberedKeysAreAListOrAMapAsTheFieldIs() {
        String answer = shop.post("/commands/widget_create", "name=Keys&attributes[0]=x&tags[1]=b&tags[0]=a")
                .body();

        assertThat(json(answer).at("/events/0/data").toString())
                .contains("\"tags\":[\"a\",\"b\"]", "\"attributes\":{\"0\":\"x\"}");
    }

    @Test
    void aBadFormGets422AndAnotherSitesFormGets403() {
        HttpResponse<String> reserved = shop.post("/widgets", "widget[name]=admin");
        HttpResponse<String> unknown = shop.post("/widgets", "widget[name]=Odd&widget[size]=9");

        assertThat(List.of(reserved.statusCode(), unknown.statusCode())).containsOnly(422);
        assertThat(reserved.body()).contains("Name is reserved");
        assertThat(unknown.body()).contains("role=\"alert\">size ");
        assertThat(shop.send("/widgets", "widget[name]=Odd", "Sec-Fetch-Site", "cross-site")
                        .join()
                        .statusCode())
                .isEqualTo(403);
        assertThat(shop.stock()).doesNotContainKeys("admin", "Odd");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/commands/x", "/commands", "/audit/", "/audit/api/events", "/audit/console.css"})
    void theTokenIsNeededAsABearerOrAPassword(String path) {
        Function<String, Integer> status =
                header -> shop.send(path, null, "Authorization", header).join().statusCode();
        UnaryOperator<String> basic = pair -> "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));

        assertThat(shop.send(path, null).join().statusCode()).isEqualTo(401);
        assertThat(Stream.of("Bearer wrong", "Bearer", "Basic !", basic.apply("test-token:"))
                        .map(status))
                .containsOnly(401);
        assertThat(Stream.of("bearer test-token", basic.apply("anyone:test-token"))
                        .map(status))
                .isSubsetOf(200, 404);
    }

    @Test
    void anUnknownPathOrMethodIsAnsweredInJson() {
        assertThat(json(shop.get("/nothing").body()).get("code").asString()).isEqualTo("NotFound");
        assertThat(shop.post("/", "a=1").headers().firstValue("Allow")).hasValue("GET, HEAD");
    }
}
