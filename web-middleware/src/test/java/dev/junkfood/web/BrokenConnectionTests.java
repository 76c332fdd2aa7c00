package dev.junkfood.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.SubmissionPublisher;
import org.apache.catalina.connector.ClientAbortException;
import org.eclipse.jetty.io.EofException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whose connection broke, and what a client sees when the server breaks one off. */
class BrokenConnectionTests extends OnBothContainers {
    @RegisterExtension
    final ErrorLog log = new ErrorLog();

    private final CompletableFuture<Throwable> thrown = new CompletableFuture<>();
    private final CompletableFuture<Void> handled = new CompletableFuture<>();

    private Site watching(App app) throws Exception {
        Filter outer = (request, response, chain) -> {
            try {
                chain.doFilter(request, response);
            } finally {
                handled.complete(null);
            }
        };
        return serve(Stack.builder().use(outer).use(new ErrorHandler()).run((request, response) -> {
            try {
                app.handle(request, response);
            } catch (IOException | RuntimeException e) {
                thrown.complete(e);
                throw e;
            }
        }));
    }

    private void assertFailedWithNoErrorLogged() throws Exception {
        handled.get(30, SECONDS);
        assertThat(thrown).isCompleted();
        assertThat(log.errors()).as("after %s", thrown.get()).isEmpty();
    }

    private static void writeUntilItFails(ServletResponse response) throws IOException {
        for (int i = 0; i < 100_000; i++) {
            response.getOutputStream().write(new byte[8192]);
        }
    }

    @Test
    void aCallerThatCancelsADownloadIsNoError() throws Exception {
        Site site = watching((request, response) -> writeUntilItFails(response));

        site.send(site.request("/"), BodyHandlers.ofInputStream()).body().close();

        assertFailedWithNoErrorLogged();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/stream", "/reader", "/params"})
    void aCallerThatCancelsAnUploadIsNoError(String path) throws Exception {
        CompletableFuture<Thread> entered = new CompletableFuture<>();
        Site site = watching((request, response) -> {
            entered.complete(Thread.currentThread());
            switch (path) {
                case "/stream" -> request.getInputStream().transferTo(OutputStream.nullOutputStream());
                case "/reader" -> request.getReader().transferTo(Writer.nullWriter());
                default -> Params.read(request);
            }
        });

        try (SubmissionPublisher<ByteBuffer> body = new SubmissionPublisher<>()) {
            var upload = site.client()
                    .sendAsync(
                            site.request(path, "Content-Type", JSON)
                                    .POST(BodyPublishers.fromPublisher(body))
                                    .build(),
                            BodyHandlers.discarding());
            Thread reader = entered.get(30, SECONDS);
            await().pollInterval(Duration.ofMillis(5))
                    .until(
                            reader::getState,
                            state -> state == Thread.State.WAITING || state == Thread.State.TIMED_WAITING);
            upload.cancel(true);
            assertFailedWithNoErrorLogged();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"/jetty", "/tomcat"})
    void theSameExceptionFromACallToAnotherServiceIsTheServersFault(String path) throws Exception {
        Site site = serve(new ErrorHandler(), (request, response) -> {
            throw new UncheckedIOException(path.equals("/jetty") ? new EofException() : new ClientAbortException());
        });

        assertError(site.post(path, JSON, "{}"), 500, "InternalServerError");
        assertThat(log.errors()).containsExactly("POST " + path + " failed (request id none)");
    }

    @Test
    void aFailedCallAfterAWholeResponseIsStillLogged() throws Exception {
        Site site = watching((request, response) -> {
            response.getOutputStream().close();
            throw new EofException();
        });

        try (Socket socket = site.open("GET / HTTP/1.1\r\nHost: x\r\n\r\n")) {
            assertThat(socket.getInputStream().readNBytes(12)).asString(UTF_8).isEqualTo("HTTP/1.1 200");
            handled.get(30, SECONDS);
        }
        assertThat(log.errors()).containsExactly("GET / failed (request id none)");
    }

    @Test
    void anotherCallersBrokenConnectionIsNotThisCallersFault() throws Exception {
        CompletableFuture<AsyncContext> subscriber = new CompletableFuture<>();
        Site site = serve(new ErrorHandler(), (request, response) -> {
            if (request.getPathInfo().equals("/subscribe")) {
                subscriber.complete(request.startAsync());
                response.flushBuffer();
                return;
            }
            writeUntilItFails(subscriber.join().getResponse());
        });

        try (Socket socket = site.open("GET /subscribe HTTP/1.1\r\nHost: x\r\n\r\n")) {
            assertThat(socket.getInputStream().read()).isEqualTo('H');
        }

        assertError(site.get("/publish"), 500, "InternalServerError");
        assertThat(log.errors()).containsExactly("GET /publish failed (request id none)");
    }

    @ParameterizedTest
    @ValueSource(strings = {"/unknown-length", "/short-of-its-length", "/async"})
    void aFailureAfterTheCommitIsLoggedAndAbortsTheResponse(String path) throws Exception {
        CompletableFuture<Void> received = new CompletableFuture<>();
        Site site = serve(new ErrorHandler(), (request, response) -> {
            if (path.equals("/async") && request.getDispatcherType() == DispatcherType.REQUEST) {
                request.startAsync().dispatch();
                return;
            }
            if (path.equals("/short-of-its-length")) {
                response.setContentLength(100);
            }
            response.getOutputStream().print("half");
            response.flushBuffer();
            received.orTimeout(30, SECONDS).join();
            throw new IllegalStateException();
        });

        var answer = site.send(site.request(path), BodyHandlers.ofInputStream());
        try (InputStream body = answer.body()) {
            assertThat(answer.statusCode()).isEqualTo(200);
            assertThat(body.readNBytes(4)).asString(UTF_8).isEqualTo("half");
            received.complete(null);
            // Over HTTP/2 Tomcat ends the stream before it resets it, and a filter has no way to prevent that.
            if (container != Container.TOMCAT_HTTP2) {
                assertThatThrownBy(body::readAllBytes).isInstanceOf(IOException.class);
            }
            await().pollInterval(Duration.ofMillis(5)).until(() -> !log.errors().isEmpty());
        }
        assertThat(log.errors()).containsExactly("GET " + path + " failed (request id none)");
    }
}
