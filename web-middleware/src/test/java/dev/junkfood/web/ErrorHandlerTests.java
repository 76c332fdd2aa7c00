package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ErrorHandlerTests extends OnBothContainers {
    @RegisterExtension
    final ErrorLog log = new ErrorLog();

    private static App throwing(Throwable failure) {
        return (request, response) -> {
            if (failure instanceof RuntimeException unchecked) {
                throw unchecked;
            }
            if (failure instanceof Error error) {
                throw error;
            }
            throw new ServletException(failure);
        };
    }

    private HttpResponse<String> failAfter(App start) throws Exception {
        return serve(new ErrorHandler(), (request, response) -> {
                    start.handle(request, response);
                    throw new IllegalStateException("secret");
                })
                .get("/");
    }

    @Test
    void anUnmappedExceptionIsHiddenAndLoggedOnceWithTheRequestId() throws Exception {
        var response = serve(Stack.builder()
                        .use(new RequestId())
                        .use(new ErrorHandler())
                        .use(new ErrorHandler())
                        .run(throwing(new IllegalStateException("secret"))))
                .get("/x?pin=1", "X-Request-Id", "r-7");

        assertThat(response.body())
                .isEqualTo(
                        "{\"type\":\"Error\",\"code\":\"InternalServerError\",\"message\":\"The server could not complete the request.\"}");
        assertThat(header(response, "X-Request-Id")).containsExactly("r-7");
        assertThat(log.errors()).containsExactly("GET /x failed (request id r-7)");
    }

    @Test
    void theNearestMappingWinsThroughWrappers() throws Exception {
        ErrorHandler handler = ErrorHandler.builder()
                .map(Exception.class, 503, "Any")
                .map(IllegalArgumentException.class, 400)
                .map(IOException.class, 502, null, "Upstream")
                .build();

        var wrapped = serve(
                        handler,
                        throwing(new ExecutionException(new RuntimeException(new NumberFormatException("NaN")))))
                .get("/");
        assertError(wrapped, 400, "NumberFormatException");
        assertThat(json(wrapped).get("message").asString()).isEqualTo("NaN");
        assertThat(log.errors()).isEmpty();
        assertThat(serve(handler, throwing(new UncheckedIOException(new IOException("x"))))
                        .get("/")
                        .body())
                .contains("\"IOException\"", "Upstream");
        assertError(
                serve(handler, throwing(new IllegalStateException("own", new NumberFormatException())))
                        .get("/"),
                503,
                "Any");
        assertError(serve(handler, throwing(new StackOverflowError())).get("/"), 500, "InternalServerError");
    }

    @Test
    void anyMessageGivesValidJson() throws Exception {
        ErrorHandler handler = ErrorHandler.builder().showExceptions(true).build();

        var quoted = serve(handler, throwing(new IllegalStateException("a \"b\"\n\u0001 ü \uD83D")))
                .get("/");
        assertError(quoted, 500, "java.lang.IllegalStateException");
        assertThat(json(quoted).get("message").asString()).isEqualTo("a \"b\"\n\u0001 ü ?");
        assertThat(json(serve(handler, throwing(new IllegalStateException())).get("/"))
                        .get("message")
                        .asString())
                .isEqualTo("Internal Server Error");
    }

    @Test
    void halfAPageIsDroppedWhetherItWentToTheWriterOrTheStream() throws Exception {
        for (App half : List.<App>of(
                (request, response) -> response.getWriter().print("<html>"),
                (request, response) -> response.getOutputStream().print("<html>"))) {
            var response = failAfter(half);
            assertError(response, 500, "InternalServerError");
            assertThat(response.body()).doesNotContain("html");
        }
    }

    @Test
    void headersOfTheLostBodyAreGone() throws Exception {
        List<String> names = List.of(
                "Content-Disposition",
                "Content-Encoding",
                "ETag",
                "Cache-Control",
                "Expires",
                "Last-Modified",
                "Location");
        var answer = failAfter((request, response) -> {
            response.setContentType("text/csv;charset=UTF-16");
            response.setContentLength(5000);
            response.setLocale(Locale.GERMANY);
            names.forEach(name -> response.setHeader(name, "x"));
        });

        assertError(answer, 500, "InternalServerError");
        assertThat(header(answer, "Content-Length"))
                .containsExactly(String.valueOf(answer.body().length()));
        assertThat(header(answer, "Content-Language")).isEmpty();
        assertThat(names).allSatisfy(name -> assertThat(header(answer, name)).isEmpty());
    }

    @Test
    void headersOfOuterFiltersAreKeptOnce() throws Exception {
        Filter outer = (request, response, chain) -> {
            HttpServletResponse http = (HttpServletResponse) response;
            ((HttpServletRequest) request).getSession();
            http.addCookie(new Cookie("theme", "dark"));
            http.setHeader("Access-Control-Allow-Origin", "*");
            http.setHeader("Content-Security-Policy", "default-src 'none'");
            http.setHeader("Cache-Control", "no-store");
            chain.doFilter(request, response);
        };
        var answer = serve(Stack.builder().use(outer).use(new ErrorHandler()).run((request, response) -> {
                    response.setHeader("Cache-Control", "max-age=60");
                    throw new IllegalStateException();
                }))
                .get("/");

        assertThat(header(answer, "Access-Control-Allow-Origin")).containsExactly("*");
        assertThat(header(answer, "Content-Security-Policy")).hasSize(1);
        assertThat(header(answer, "Cache-Control")).containsExactly("no-store");
        assertThat(header(answer, "Date")).hasSize(1);
        assertThat(header(answer, "Set-Cookie"))
                .hasSize(2)
                .contains("theme=dark")
                .anyMatch(cookie -> cookie.startsWith("JSESSIONID="));
    }

    @Test
    void aCommittedResponseIsAborted() {
        assumeTrue(container != Container.TOMCAT_HTTP2, "There Tomcat ends the stream as if the body were whole.");
        assertThatThrownBy(() -> failAfter((request, response) -> {
                    response.getWriter().print("half");
                    response.flushBuffer();
                }))
                .isInstanceOf(IOException.class);
        assertThat(log.errors()).isNotEmpty();
    }

    @Test
    void everyMethodGetsTheSameAnswer() throws Exception {
        Site site = serve(new ErrorHandler(), throwing(new IllegalStateException()));
        for (String method : List.of("GET", "POST", "PUT", "PATCH", "DELETE", "OPTIONS", "PROPFIND")) {
            assertError(
                    site.send(site.request("/").method(method, BodyPublishers.noBody())), 500, "InternalServerError");
        }
        assertThat(site.send(site.request("/").method("HEAD", BodyPublishers.noBody()))
                        .statusCode())
                .isEqualTo(500);
    }

    @Test
    void sendErrorGivesTheJsonAndLaterOutputIsIgnored() throws Exception {
        var answer = serve(new ErrorHandler(), (request, response) -> {
                    response.setHeader("WWW-Authenticate", "Bearer");
                    PrintWriter early = response.getWriter();
                    early.print("before");
                    response.sendError(403);
                    early.print("after");
                    response.getWriter().print("after");
                })
                .get("/");

        assertThat(answer.body()).isEqualTo("{\"type\":\"Error\",\"code\":\"Forbidden\",\"message\":\"Forbidden\"}");
        assertError(answer, 403, "Forbidden");
        assertThat(header(answer, "WWW-Authenticate")).containsExactly("Bearer");
        assertThat(log.errors()).isEmpty();
    }

    @Test
    void failuresOfAsyncRequestsGiveTheJson() throws Exception {
        assertError(
                serve(new ErrorHandler(), (request, response) -> {
                            if (request.getDispatcherType() == DispatcherType.ASYNC) {
                                throw new IllegalStateException();
                            }
                            request.startAsync().dispatch();
                        })
                        .get("/"),
                500,
                "InternalServerError");
        assertError(failAfter((request, response) -> request.startAsync()), 500, "InternalServerError");
        assertError(
                serve(new ErrorHandler(), (request, response) -> {
                            AsyncContext async = request.startAsync();
                            async.start(() -> {
                                try {
                                    ((HttpServletResponse) async.getResponse()).sendError(429, "Slow down");
                                } catch (IOException e) {
                                    throw new UncheckedIOException(e);
                                }
                                async.complete();
                            });
                        })
                        .get("/"),
                429,
                "TooManyRequests");
    }

    @Test
    void aFailureInAForwardOrAnIncludeReplacesTheWholePage() throws Exception {
        Site site = serve(new ErrorHandler(), (request, response) -> {
            if (request.getDispatcherType() != DispatcherType.REQUEST) {
                throw new HttpException(409, "Taken", "It is taken.");
            }
            response.getWriter().print("top");
            if (request.getPathInfo().equals("/forward")) {
                request.getRequestDispatcher("/target").forward(request, response);
            } else {
                request.getRequestDispatcher("/target").include(request, response);
            }
        });
        assertError(site.get("/forward"), 409, "Taken");
        assertError(site.get("/include"), 409, "Taken");
    }

    @Test
    void aClientThatGoesAwayIsNoError() throws Exception {
        for (String start : List.of(
                "GET / HTTP/1.1\r\nHost: x\r\n\r\n", "POST / HTTP/1.1\r\nHost: x\r\nContent-Length: 99\r\n\r\nhalf")) {
            CountDownLatch entered = new CountDownLatch(1);
            CountDownLatch left = new CountDownLatch(1);
            AtomicBoolean finished = new AtomicBoolean();
            Filter outer = (request, response, chain) -> {
                try {
                    chain.doFilter(request, response);
                } finally {
                    left.countDown();
                }
            };
            Socket socket = serve(Stack.builder()
                            .use(outer)
                            .use(new ErrorHandler())
                            .run((request, response) -> {
                                entered.countDown();
                                request.getInputStream().transferTo(OutputStream.nullOutputStream());
                                for (int i = 0; i < 100_000; i++) {
                                    response.getOutputStream().write(new byte[8192]);
                                }
                                finished.set(true);
                            }))
                    .open(start);
            assertThat(entered.await(30, TimeUnit.SECONDS)).isTrue();
            socket.close();

            assertThat(left.await(30, TimeUnit.SECONDS)).isTrue();
            assertThat(finished).isFalse();
            assertThat(log.errors()).isEmpty();
        }
    }

    @Test
    void aFormThatTheContainerCannotParseIsTheClientsFault() throws Exception {
        assumeTrue(Container.SERVLET_6_1 || container.isJetty(), "Tomcat 10 drops the pair and throws nothing.");
        assertError(
                serve(new ErrorHandler(), text(request -> request.getParameter("a")))
                        .post("/", FORM, "a=%zz"),
                400,
                "BadRequest");
    }

    @Test
    void anAppCanAnswerInTheSameShapeWithOrWithoutTheHandler() throws Exception {
        App app = (request, response) -> {
            // snippet: error-response
            ErrorResponse.of(422, "Invalid", "The widget is not valid.")
                    .withFieldError("name", "must not be blank")
                    .withHeader("Cache-Control", "no-store")
                    .send(response);
            // end snippet
        };
        String errors = "\"errors\":[{\"field\":\"name\",\"message\":\"must not be blank\"}]}";

        var alone = serve(app).get("/");
        assertError(alone, 422, "Invalid");
        assertThat(alone.body()).endsWith(errors);
        assertThat(header(alone, "Cache-Control")).containsExactly("no-store");
        assertThat(serve(new ErrorHandler(), app).get("/").body()).isEqualTo(alone.body());
        var problem = serve(Stack.builder()
                        .use(ErrorHandler.builder().problemDetails(true).build())
                        .use(new TransientSession())
                        .run(ChainRouter.of(app, app)))
                .get("/");
        assertThat(header(problem, "Content-Type")).containsExactly("application/problem+json");
        assertThat(problem.body())
                .isEqualTo(
                        "{\"type\":\"about:blank\",\"title\":\"Unprocessable Content\",\"status\":422,\"code\":\"Invalid\",\"detail\":\"The widget is not valid.\","
                                + errors);
    }

    @Test
    void anHttpExceptionNeedsNoMappingAndKeepsItsHeaders() throws Exception {
        var answer = serve(
                        ErrorHandler.builder().map(RuntimeException.class, 400).build(),
                        throwing(new HttpException(
                                ErrorResponse.of(503, "Busy", "Later.").withHeader("Retry-After", "2"))))
                .get("/");
        assertError(answer, 503, "Busy");
        assertThat(header(answer, "Retry-After")).containsExactly("2");
    }

    @Test
    void badMappingsAreRefusedAtOnce() {
        assertThatThrownBy(() -> ErrorHandler.builder().map(IOException.class, 200))
                .hasMessageContaining("400 to 599");
        assertThatThrownBy(
                        () -> ErrorHandler.builder().map(IOException.class, 400).map(IOException.class, 404))
                .hasMessageContaining("twice");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            500 |                      | no-store                      | no-store
            404 |                      | Private="a, b", max-age=60    | private, no-cache
            500 |                      | max-age=0, must-revalidate    | max-age=0, must-revalidate
            404 |                      | public, max-age=60            | no-cache
            500 |                      | public, max-age=60            |
            404 | public, max-age=3600 | no-store                      | no-store
            500 | public, max-age=3600 | max-age=60                    |
            404 | public, max-age=3600 |                               | public, max-age=3600
            404 |                      |                               |
            """)
    void anErrorIsNeverMoreCacheableThanThePage(int status, String outer, String own, String expected)
            throws Exception {
        List<String> names = List.of("Cache-Control", "CDN-Cache-Control");
        Filter policy = (request, response, chain) -> {
            if (outer != null) {
                ((HttpServletResponse) response).setHeader("Cache-Control", outer);
            }
            chain.doFilter(request, response);
        };
        Site site = serve(Stack.builder().use(policy).use(new ErrorHandler()).run((request, response) -> {
            if (own != null) {
                names.forEach(name -> response.setHeader(name, own));
            }
            if (request.getPathInfo().equals("/throw")) {
                throw new HttpException(status, "Code", "Message.");
            }
            response.sendError(status);
        }));

        for (String path : List.of("/throw", "/send")) {
            var answer = site.get(path);
            assertThat(answer.statusCode()).isEqualTo(status);
            for (String name : own == null ? names.subList(0, 1) : names) {
                assertThat(header(answer, name)).isEqualTo(expected == null ? List.of() : List.of(expected));
            }
        }
    }

    @Test
    void aFailureWithdrawsAPass() throws Exception {
        var answer = failAfter((request, response) -> ChainRouter.pass(response));

        assertError(answer, 500, "InternalServerError");
        assertThat(header(answer, "X-Cascade")).isEmpty();
    }
}
