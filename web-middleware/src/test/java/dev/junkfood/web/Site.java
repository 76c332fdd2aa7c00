package dev.junkfood.web;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpClient.Version;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandler;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A running container, and a client for it. */
record Site(int port, Version version, AutoCloseable server) implements AutoCloseable {
    /** A path that the container answers by itself. */
    static final String EMPTY_CONTEXT = "/no-app";

    private static final Map<Version, HttpClient> CLIENTS = new ConcurrentHashMap<>();

    /** A server may close a whole HTTP/2 connection some time after one of its streams was broken off. */
    static void forgetHttp2Client() {
        CLIENTS.remove(Version.HTTP_2);
    }

    HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .timeout(Duration.ofSeconds(30));
        return headers.length == 0 ? request : request.headers(headers);
    }

    HttpResponse<String> send(HttpRequest.Builder request) throws Exception {
        return send(request, BodyHandlers.ofString());
    }

    <T> HttpResponse<T> send(HttpRequest.Builder request, BodyHandler<T> body) throws Exception {
        HttpResponse<T> response = client().send(request.build(), body);
        assertThat(response.version()).isEqualTo(version);
        return response;
    }

    /** Without TLS a connection starts as HTTP/1.1, so another request than the test's own upgrades it. */
    HttpClient client() throws Exception {
        HttpClient client = CLIENTS.computeIfAbsent(
                version, wanted -> HttpClient.newBuilder().version(wanted).build());
        if (version == Version.HTTP_2) {
            client.send(request(EMPTY_CONTEXT + "/").build(), BodyHandlers.discarding());
        }
        return client;
    }

    HttpResponse<String> get(String path, String... headers) throws Exception {
        return send(request(path, headers));
    }

    HttpResponse<String> post(String path, String type, String body) throws Exception {
        return post(path, type, body.getBytes(UTF_8));
    }

    HttpResponse<String> post(String path, String type, byte[] body) throws Exception {
        return send(request(path, "Content-Type", type).POST(BodyPublishers.ofByteArray(body)));
    }

    /** Opens a connection and writes the start of a request, for what an HTTP client will not do. */
    Socket open(String text) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port);
        socket.setSoTimeout(30_000);
        socket.getOutputStream().write(text.getBytes(ISO_8859_1));
        return socket;
    }

    @Override
    public void close() {
        try {
            server.close();
        } catch (Exception e) {
            throw new IllegalStateException(e);
        }
    }
}
