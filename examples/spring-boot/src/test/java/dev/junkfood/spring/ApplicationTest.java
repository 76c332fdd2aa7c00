package dev.junkfood.spring;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import dev.junkfood.testservers.TestServers;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.Base64;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

class ApplicationTest {
    private static final String JSON = "application/json";
    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    private static ConfigurableApplicationContext app;

    @BeforeAll
    static void startOnTheEmbeddedServer(@TempDir Path data) {
        app = start("--ceb.embedded.folder=" + data);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void aPostIsPerformedWithABeanAndRecordedUnderTheSignedInUser() throws Exception {
        HttpResponse<String> created = send(post("clerk", JSON, "{\"name\": \"Sprocket\", \"color\": \"blue\"}"));

        assertThat(created.statusCode()).isEqualTo(201);
        assertThat(created.headers().firstValue("X-Request-Id")).isPresent();
        assertThat(created.headers().firstValue("Set-Cookie")).isEmpty();
        String id = json(created).at("/command/_id").asString();
        assertThat(recorded("commands", "_id", id).path("origin").asString()).isEqualTo("clerk");
        JsonNode event = recorded("events", "command_id", id);
        assertThat(event.path("_type").asString()).isEqualTo("widget_created");
        assertThat(event.at("/data/price").asString()).isEqualTo("2.25");
        assertThat(send(to("/audit/", "auditor")).body()).contains("widget_create", "clerk");
        assertThat(send(to("/prices", "clerk")).body()).contains("\"Sprocket\":2.25");
    }

    @Test
    void aValidatorAsksABeanAndEveryViolationIsReported() throws Exception {
        HttpResponse<String> invalid = send(post("clerk", JSON, "{\"color\": \"plaid\"}"));

        assertThat(invalid.statusCode()).isEqualTo(422);
        assertThat(json(invalid).path("errors").findValuesAsString("field")).containsExactly("color", "name");
        assertThat(invalid.body()).contains("must be a paint that we stock");
    }

    @Test
    void aFormWorksOnceAndIsThenRefused() throws Exception {
        HttpRequest.Builder form = post("clerk", "application/x-www-form-urlencoded", "name=Gr%C3%BC%C3%9Fe");

        String id = json(send(form)).at("/command/_id").asString();
        HttpResponse<String> again = send(form);

        assertThat(recorded("events", "command_id", id).at("/data/name").asString())
                .isEqualTo("Grüße");
        assertError(again, 409, "NameTaken");
    }

    @Test
    void errorsOfSpringAndOfInputHaveOneShape() throws Exception {
        assertThat(send(post("clerk", JSON, "{\"name\":")).statusCode()).isEqualTo(400);
        assertError(send(to("/nowhere", "clerk")), 404, "NotFound");
        assertError(send(to("/widgets", "clerk")), 405, "MethodNotAllowed");
    }

    @Test
    void aStrangerIsAskedToSignInAndGetsNoSession() throws Exception {
        HttpResponse<String> refused = send(post("stranger", JSON, "{\"name\": \"Cog\"}"));
        HttpResponse<String> browser =
                send(HttpRequest.newBuilder(uri(app, "/audit/")).header("Accept", "text/html"));

        assertError(refused, 401, "Unauthorized");
        assertThat(browser.headers().firstValue("WWW-Authenticate").orElseThrow())
                .startsWith("Basic");
        assertThat(browser.headers().firstValue("Set-Cookie")).isEmpty();
    }

    @Test
    void onlyAnAuditorReadsTheLog() throws Exception {
        assertThat(send(to("/audit/", "clerk")).statusCode()).isEqualTo(403);
        assertThat(send(to("/audit/api/events", "clerk")).statusCode()).isEqualTo(403);
        assertThat(json(send(to("/audit/api/verify", "auditor"))).path("ok").asBoolean())
                .isTrue();
    }

    @Test
    void aPostFromAnotherSiteIsRefused() throws Exception {
        HttpRequest.Builder foreign =
                post("clerk", JSON, "{\"name\": \"Gear\"}").header("Sec-Fetch-Site", "cross-site");

        assertThat(send(foreign).statusCode()).isEqualTo(403);
    }

    @Test
    void theLogGoesToTheMongoDbThatSpringIsGiven() throws Exception {
        // The application's database has a fixed name, so a server at MONGODB_URI is left alone.
        try (EmbeddedMongo server = EmbeddedMongo.inMemory()) {
            assertTheLogGoesTo(
                    TestServers.startsMongod() ? TestServers.standalone().uri() : server.uri());
        }
    }

    private void assertTheLogGoesTo(String server) throws Exception {
        try (MongoClient mongo = MongoClients.create(server)) {
            try (ConfigurableApplicationContext other = start("--spring.mongodb.uri=" + server)) {
                send(post("clerk", JSON, "{\"name\": \"Axle\"}").uri(uri(other, "/widgets")));
                assertThat(other.getBeansOfType(EmbeddedMongo.class)).isEmpty();
            }
            assertThat(mongo.getDatabase("widgets").getCollection("events").countDocuments())
                    .isOne();
        }
    }

    private static ConfigurableApplicationContext start(String database) {
        UserDetailsService users = new InMemoryUserDetailsManager(
                User.withUsername("clerk").password("{noop}secret").build(),
                User.withUsername("auditor")
                        .password("{noop}secret")
                        .roles("AUDITOR")
                        .build());
        return new SpringApplicationBuilder(Application.class)
                .initializers((GenericApplicationContext context) ->
                        context.registerBean(UserDetailsService.class, () -> users))
                .run(database, "--server.port=0", "--logging.level.root=error", "--spring.main.banner-mode=off");
    }

    private static JsonNode recorded(String kind, String field, String value) throws Exception {
        return json(send(to("/audit/api/" + kind, "auditor")))
                .path("items")
                .valueStream()
                .filter(item -> item.path(field).asString().equals(value))
                .findFirst()
                .orElseThrow();
    }

    private static void assertError(HttpResponse<String> response, int status, String code) {
        assertThat(response.statusCode()).isEqualTo(status);
        assertThat(json(response).path("code").asString()).isEqualTo(code);
    }

    private static HttpRequest.Builder post(String user, String type, String body) {
        return to("/widgets", user).header("Content-Type", type).POST(BodyPublishers.ofString(body));
    }

    private static HttpRequest.Builder to(String path, String user) {
        String pair = Base64.getEncoder().encodeToString((user + ":secret").getBytes(UTF_8));
        return HttpRequest.newBuilder(uri(app, path)).header("Authorization", "Basic " + pair);
    }

    private static URI uri(ConfigurableApplicationContext running, String path) {
        return URI.create("http://127.0.0.1:" + running.getEnvironment().getProperty("local.server.port") + path);
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return CLIENT.send(request.build(), BodyHandlers.ofString());
    }

    private static JsonNode json(HttpResponse<String> response) {
        return JsonMapper.shared().readTree(response.body());
    }
}
