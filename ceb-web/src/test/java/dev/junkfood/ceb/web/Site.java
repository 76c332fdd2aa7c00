package dev.junkfood.ceb.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.web.App;
import jakarta.servlet.http.HttpServletRequest;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpHeaders;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.logging.LogManager;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** An app in a container on a loopback port, and a client for it. The header {@code User} says who is asking. */
record Site(int port, AutoCloseable server) {
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private static final JsonMapper JSON = JsonMapper.builder()
            .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
            .build();

    record Answer(int status, HttpHeaders headers, String body) {
        JsonNode json() {
            return JSON.readTree(body);
        }

        String at(String pointer) {
            return json().requiredAt(pointer).asString();
        }

        List<String> each(String array, String pointer) {
            return json().requiredAt(array)
                    .valueStream()
                    .map(item -> item.requiredAt(pointer).asString())
                    .toList();
        }

        String header(String name) {
            return headers.firstValue(name).orElse(null);
        }

        /** Returns the status and the error's code, such as "409 OutOfStock". */
        String error() {
            assertThat(at("/type")).isEqualTo("Error");
            return status + " " + at("/code");
        }
    }

    static Site onJetty(App app, String mapping) throws Exception {
        Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        if (System.getProperty("servlet.version", "6.1").equals("6.0")) {
            var context = new org.eclipse.jetty.ee10.servlet.ServletContextHandler();
            context.addServlet(app.toServlet(), mapping);
            server.setHandler(context);
        } else {
            ServletContextHandler context = new ServletContextHandler();
            context.addServlet(app.toServlet(), mapping);
            server.setHandler(context);
        }
        server.start();
        return new Site(server.getURI().getPort(), server::stop);
    }

    static Site onTomcat(App app, String contextPath, String mapping) throws Exception {
        LogManager.getLogManager().reset();
        String base = Files.createDirectories(Path.of("target", "tomcat"))
                .toAbsolutePath()
                .toString();
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(base);
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        Context context = tomcat.addContext(contextPath, base);
        context.addServletContainerInitializer(
                (classes, servlets) ->
                        servlets.addServlet("app", app.toServlet()).addMapping(mapping),
                null);
        tomcat.start();
        return new Site(tomcat.getConnector().getLocalPort(), () -> {
            tomcat.stop();
            tomcat.destroy();
        });
    }

    static String user(HttpServletRequest request) {
        return request.getHeader("User");
    }

    Answer get(String path, String... headers) {
        return send("GET", path, "", headers);
    }

    Answer post(String path, String body, String... headers) {
        return send("POST", path, body, headers);
    }

    /** Sends a body that starts with a brace as JSON, and any other as a form. The user is ann unless a header says otherwise. */
    Answer send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(uri(path))
                .timeout(Duration.ofSeconds(30))
                .header("User", "ann")
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        if (!body.isEmpty()) {
            request.header(
                    "Content-Type", body.startsWith("{") ? "application/json" : "application/x-www-form-urlencoded");
        }
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        HttpResponse<String> response = CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString())
                .join();
        return new Answer(response.statusCode(), response.headers(), response.body());
    }

    URI uri(String path) {
        return URI.create("http://127.0.0.1:" + port).resolve(path);
    }
}
