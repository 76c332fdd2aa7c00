package dev.junkfood.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.junkfood.testservers.TestServers;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The packaged shop in a process of its own, and a client for it. */
final class ShopProcess implements AutoCloseable {
    static final String TOKEN = "test-token";
    static final Duration TIMEOUT = Duration.ofSeconds(60);

    private static final JsonMapper JSON = new JsonMapper();
    private static final Pattern READY = Pattern.compile("listening on (http://127\\.0\\.0\\.1:\\d+)\\R");

    final Process process;
    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Path output;
    private String url;

    /** Starts it in a folder, with pairs of variables, and does not wait for it. */
    ShopProcess(Path folder, String... variables) throws IOException {
        output = Files.createTempFile(folder, "shop", ".log");
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-jar",
                Path.of("target", "widget-shop.jar").toAbsolutePath().toString());
        builder.environment().keySet().retainAll(Set.of("PATH", "SystemRoot"));
        builder.environment().putAll(Map.of("PORT", "0", "SHOP_TOKEN", TOKEN));
        for (int i = 0; i < variables.length; i += 2) {
            builder.environment().put(variables[i], variables[i + 1]);
        }
        process = builder.directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
    }

    /** Under {@code -Pmongod}, starts it on the shared real server, in a database that belongs to the folder. */
    static ShopProcess onTestServer(Path folder, String... variables) throws IOException {
        List<String> all = new ArrayList<>(List.of(variables));
        if (TestServers.startsMongod()) {
            all.addAll(List.of("MONGODB_URI", TestServers.standalone().uri() + "/" + databaseOf(folder)));
        }
        return new ShopProcess(folder, all.toArray(String[]::new));
    }

    static String databaseOf(Path folder) {
        return TestServers.startsMongod() ? "shop_" + folder.getFileName() : "widget_shop";
    }

    static JsonNode json(String text) {
        return JSON.readTree(text);
    }

    static int freePort() throws IOException {
        try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            return socket.getLocalPort();
        }
    }

    /** Waits until it listens, the first time. */
    synchronized String url() {
        if (url == null) {
            await().atMost(TIMEOUT).until(() -> READY.matcher(output()).find() || !process.isAlive());
            url = READY.matcher(output())
                    .results()
                    .findFirst()
                    .orElseThrow(() -> new AssertionError(output()))
                    .group(1);
        }
        return url;
    }

    String output() {
        try {
            return Files.readString(output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    HttpResponse<String> get(String path) {
        return send(path, null, "Authorization", "Bearer " + TOKEN).join();
    }

    /** Returns the body of a GET, asking again for as long as the shop says so. Any other error fails the test. */
    String read(String path) {
        HttpResponse<String> answer = retrying(() -> get(path));
        assertThat(answer.statusCode()).as("%s%n%s", answer.body(), output()).isEqualTo(200);
        return answer.body();
    }

    /** Repeats a request for as long as its answer has a {@code Retry-After}. */
    static HttpResponse<String> retrying(Callable<HttpResponse<String>> request) {
        return await().pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(TIMEOUT)
                .until(request, last -> last.headers().firstValue("Retry-After").isEmpty());
    }

    HttpResponse<String> post(String path, String body) {
        return send(path, body, "Authorization", "Bearer " + TOKEN).join();
    }

    /** Sends a GET, or with a body a POST: of JSON if it starts with a brace, and otherwise of a form. */
    CompletableFuture<HttpResponse<String>> send(String path, String body, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url() + path)).timeout(TIMEOUT);
        if (body != null) {
            request.POST(HttpRequest.BodyPublishers.ofString(body))
                    .header(
                            "Content-Type",
                            body.startsWith("{") ? "application/json" : "application/x-www-form-urlencoded");
        }
        return client.sendAsync(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    /** Reads all the events or all the commands through the audit API. */
    List<JsonNode> log(String kind) {
        List<JsonNode> all = new ArrayList<>();
        for (long after = 0; ; ) {
            JsonNode page = json(read("/audit/api/" + kind + "?limit=1000&after=" + after));
            if (page.required("items").isEmpty()) {
                return all;
            }
            page.get("items").forEach(all::add);
            after = page.get("next").asLong();
        }
    }

    Map<String, Long> stock() {
        return json(read("/widgets"))
                .valueStream()
                .collect(Collectors.toMap(
                        widget -> widget.get("name").asString(),
                        widget -> widget.get("quantity").asLong()));
    }

    /** Ends it as {@code kill -9} does. */
    void kill() {
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }
}
