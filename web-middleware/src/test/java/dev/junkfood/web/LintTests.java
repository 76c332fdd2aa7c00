package dev.junkfood.web;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.PrintWriter;
import java.net.Socket;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class LintTests extends OnBothContainers {
    private static final App OK = (request, response) -> response.getWriter().print("ok");
    private static final App FAILS = (request, response) -> {
        throw new IllegalStateException();
    };

    private final Lint lint = new Lint();

    /** Sends one request and waits for the app to return, whatever it has made of the response. */
    private void call(App app) throws Exception {
        CompletableFuture<Void> returned = new CompletableFuture<>();
        Site site = serve((request, response) -> {
            try {
                app.handle(request, response);
            } finally {
                returned.complete(null);
            }
        });
        Socket socket = site.open("GET /x HTTP/1.1\r\nHost: x\r\n\r\n");
        try {
            returned.get(30, SECONDS);
        } finally {
            socket.close();
        }
    }

    @Test
    void ourOwnFiltersAndAWellBehavedAppHaveNoProblems() throws Exception {
        App pages = (request, response) -> {
            switch (request.getPathInfo()) {
                case "/page" -> {
                    response.setContentType("text/plain;charset=UTF-8");
                    response.setContentLength(7);
                    response.getWriter().print("Grüße");
                }
                case "/error" -> response.sendError(403);
                case "/redirect" -> response.sendRedirect("/page");
                case "/throw" -> FAILS.handle(request, response);
                case "/forward" -> request.getRequestDispatcher("/page").forward(request, response);
                case "/async" -> request.startAsync().dispatch("/page");
                default -> {
                    response.getWriter().print("not mine");
                    ChainRouter.pass(response);
                }
            }
        };
        App files = OK;
        Filter session = new TransientSession();
        // snippet: lint
        Lint lint = new Lint();
        Stack stack = Stack.builder().use(lint.filter(session)).run(ChainRouter.of(lint.app(pages), files));
        // end snippet
        Site site = serve(Stack.builder()
                .use(lint.filter(new RequestId()))
                .use(lint.filter(new ErrorHandler()))
                .use(lint.filter(new CrossSiteCheck()))
                .run(lint.app(stack)));

        for (String path : List.of("/page", "/forward", "/async")) {
            assertThat(site.get(path).body()).isEqualTo("Grüße");
        }
        assertError(site.get("/error"), 403, "Forbidden");
        assertError(site.get("/throw"), 500, "InternalServerError");
        assertThat(site.get("/redirect").statusCode()).isEqualTo(302);
        assertThat(site.get("/other").body()).isEqualTo("ok");
        lint.assertNoProblems();
    }

    @Test
    void aProblemNamesTheRequestTheRemedyAndTheLine() throws Exception {
        call(lint.app((request, response) -> {
            response.flushBuffer();
            ChainRouter.pass(response);
        }));

        assertThat(lint.problems())
                .singleElement()
                .asString()
                .matches("GET /x: The request was passed on after .* Pass before that. \\(LintTests.java:\\d+\\)");
        assertThatThrownBy(lint::assertNoProblems)
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("passed on");
    }

    @Test
    void eachMisuseOfTheResponseIsReported() throws Exception {
        Map<String, App> apps = Map.of(
                "filled its buffer",
                        (request, response) -> {
                            response.getOutputStream().write(new byte[response.getBufferSize() + 1]);
                            ChainRouter.pass(response);
                        },
                "went async",
                        (request, response) -> {
                            AsyncContext async = request.startAsync();
                            ChainRouter.pass(response);
                            async.complete();
                        },
                "\"ETag\" was set after the response was committed",
                        (request, response) -> {
                            response.flushBuffer();
                            response.setHeader("ETag", "x");
                        },
                "The status was set after",
                        (request, response) -> {
                            response.getWriter().flush();
                            response.setStatus(201);
                        },
                "Content-Length is 5, but 7 bytes",
                        (request, response) -> {
                            response.setCharacterEncoding("UTF-8");
                            response.setContentLength(5);
                            response.getWriter().print("Grüße");
                        },
                "status 204 has a body",
                        (request, response) -> {
                            response.setStatus(204);
                            response.getOutputStream().print("x");
                        },
                "600 is not an HTTP status", (request, response) -> response.setStatus(600),
                "a name that HTTP does not allow", (request, response) -> response.addHeader("X Y", "1"),
                "line break", (request, response) -> response.addHeader("X", "1\r\n2"));
        for (var app : apps.entrySet()) {
            Lint each = new Lint();
            call(each.app(app.getValue()));
            assertThat(each.problems())
                    .as(app.getKey())
                    .singleElement()
                    .asString()
                    .contains(app.getKey());
        }
    }

    @Test
    void useAfterTheRequestHasEndedIsReportedAndNeverReachesTheContainer() throws Exception {
        record Kept(HttpServletRequest request, HttpServletResponse response, PrintWriter writer) {}
        CompletableFuture<Kept> kept = new CompletableFuture<>();
        App keeps = lint.app((request, response) -> kept.complete(new Kept(request, response, response.getWriter())));
        Site site = serve((request, response) -> {
            keeps.handle(request, response);
            kept.join().writer().print("late");
            kept.join().response().setStatus(500);
            assertThatThrownBy(() -> kept.join().request().getParameter("a")).hasMessageContaining("has ended");
        });

        var answer = site.get("/");

        assertThat(answer.statusCode() + answer.body()).isEqualTo("200");
        assertThat(lint.problems()).hasSize(3).allMatch(problem -> problem.contains("after the request had ended"));
    }

    @Test
    void anAsyncRequestEndsAtComplete() throws Exception {
        CompletableFuture<AsyncContext> started = new CompletableFuture<>();
        App app = lint.app((request, response) -> started.complete(request.startAsync()));
        CompletableFuture<Void> returned = new CompletableFuture<>();
        Site site = serve((request, response) -> {
            app.handle(request, response);
            returned.complete(null);
        });
        var answer = site.client().sendAsync(site.request("/").build(), BodyHandlers.ofString());
        returned.get(30, SECONDS);

        PrintWriter writer = started.join().getResponse().getWriter();
        writer.print("in time");
        lint.assertNoProblems();
        started.join().complete();
        writer.print("late");

        assertThat(answer.get(30, SECONDS).body()).isEqualTo("in time");
        assertThat(lint.problems()).singleElement().asString().contains("written to after the request had ended");
    }

    @Test
    void eachMisuseOfTheChainIsReported() throws Exception {
        assertReported("called the chain twice", OK, (request, response, chain) -> {
            chain.doFilter(request, response);
            chain.doFilter(request, response);
        });
        assertReported("after it had answered", (request, response) -> {}, (request, response, chain) -> {
            ((HttpServletResponse) response).sendRedirect("/login");
            chain.doFilter(request, response);
        });
        assertReported(
                "does not wrap",
                OK,
                (request, response, chain) ->
                        chain.doFilter(request, ((ServletResponseWrapper) response).getResponse()));
        assertReported("swallowed", FAILS, (request, response, chain) -> {
            try {
                chain.doFilter(request, response);
            } catch (IllegalStateException e) {
                request.setAttribute("ignored", e);
            }
        });
        assertReported("committed the response after the chain had failed", FAILS, (request, response, chain) -> {
            try {
                chain.doFilter(request, response);
            } finally {
                response.flushBuffer();
            }
        });
    }

    private void assertReported(String problem, App app, Filter filter) throws Exception {
        Lint each = new Lint();
        call(Stack.builder().use(each.filter(filter)).run(app));
        assertThat(each.problems()).singleElement().asString().contains(problem);
    }
}
