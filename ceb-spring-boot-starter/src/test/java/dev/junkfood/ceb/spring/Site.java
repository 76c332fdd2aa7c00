package dev.junkfood.ceb.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.Bus;
import example.bank.Bank;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import org.springframework.context.ConfigurableApplicationContext;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** The bank, running on a socket. */
record Site(ConfigurableApplicationContext context) implements AutoCloseable {
    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    static Site start(Class<?> extra, String... arguments) {
        return new Site(Apps.builder(Bank.class, extra).run(arguments));
    }

    record Reply(HttpResponse<String> response) {
        int status() {
            return response.statusCode();
        }

        JsonNode json() {
            return JsonMapper.shared().readTree(response.body());
        }

        String at(String pointer) {
            return json().at(pointer).asString();
        }

        String header(String name) {
            return response.headers().firstValue(name).orElse("");
        }
    }

    Bus bus() {
        return context.getBean(Bus.class);
    }

    Reply get(String user, String path) throws Exception {
        return send(to(user, path));
    }

    /** The body is JSON with single quotes. Headers come as name, value. */
    Reply post(String user, String path, String body, String... headers) throws Exception {
        HttpRequest.Builder request = to(user, path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        return send(request);
    }

    private HttpRequest.Builder to(String user, String path) {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                URI.create("http://127.0.0.1:" + context.getEnvironment().getProperty("local.server.port") + path));
        return user == null
                ? request
                : request.header(
                        "Authorization",
                        "Basic " + Base64.getEncoder().encodeToString((user + ":secret").getBytes(UTF_8)));
    }

    private static Reply send(HttpRequest.Builder request) throws Exception {
        return new Reply(CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString()));
    }

    @Override
    public void close() {
        context.close();
    }
}
