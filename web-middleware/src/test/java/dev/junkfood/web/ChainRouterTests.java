package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ReadListener;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ChainRouterTests extends OnBothContainers {
    private static final App SECOND = text(request -> "second");
    private static final App PASS = (request, response) -> ChainRouter.pass(response);
    private static final App ECHO =
            (request, response) -> request.getInputStream().transferTo(response.getOutputStream());

    private static App passingAfter(App work) {
        return (request, response) -> {
            work.handle(request, response);
            response.setHeader("x-cascade", "pass");
        };
    }

    private Site route(App... routes) throws Exception {
        return serve(ErrorHandler.builder().showExceptions(true).build(), ChainRouter.of(routes));
    }

    @Test
    void theFirstRouteThatDoesNotPassAnswers() throws Exception {
        App pages = PASS;
        App files = SECOND;
        // snippet: chain-router
        App health = (request, response) -> {
            if ("/health".equals(request.getPathInfo())) {
                response.getWriter().print("ok");
            } else {
                ChainRouter.pass(response);
            }
        };
        ChainRouter router = ChainRouter.of(health, pages, files);
        // end snippet
        assertThat(serve(router).get("/health").body()).isEqualTo("ok");
        var other = serve(router).get("/other");
        assertThat(other.body()).isEqualTo("second");
        assertThat(other.statusCode()).isEqualTo(200);
        assertThat(header(other, "X-Cascade")).isEmpty();
    }

    @Test
    void theLastAnswerStandsAndNoRoutesIsAPassing404() throws Exception {
        var last = route(PASS, passingAfter(SECOND)).get("/");
        assertThat(last.body()).isEqualTo("second");
        assertThat(header(last, "X-Cascade")).containsExactly("pass");

        var none = route().get("/");
        assertThat(none.statusCode()).isEqualTo(404);
        assertThat(header(none, "X-Cascade")).containsExactly("pass");
        assertThat(header(none, "Content-Type")).containsExactly("text/plain");
    }

    @Test
    void routersNestAndAsAFilterTheChainIsTheLastRoute() throws Exception {
        assertThat(serve(ChainRouter.of(ChainRouter.of(PASS, PASS), ChainRouter.of()), SECOND)
                        .get("/")
                        .body())
                .isEqualTo("second");
    }

    @Test
    void nothingOfAPassedRouteIsSeenAndWhatCameBeforeIsKept() throws Exception {
        Filter outer = (request, response, chain) -> {
            request.setAttribute("kept", "outer");
            ((HttpServletResponse) response).setHeader("X-Outer", "outer");
            response.setCharacterEncoding("UTF-8");
            chain.doFilter(request, response);
        };
        App messy = passingAfter((request, response) -> {
            request.setAttribute("added", 1);
            request.removeAttribute("kept");
            request.setCharacterEncoding("UTF-16");
            response.setStatus(418);
            response.setHeader("X-Outer", "route");
            response.addIntHeader("X-Route", 1);
            response.addCookie(new Cookie("route", "1"));
            response.setContentType("text/csv;charset=UTF-16");
            response.setLocale(Locale.JAPAN);
            response.setTrailerFields(() -> Map.of("X-Sum", "1"));
            response.setContentLength(5);
            response.getOutputStream().write(new byte[5]);
        });
        var answer = serve(outer, ChainRouter.of(messy, (request, response) -> {
                    response.setContentType("text/plain");
                    response.getWriter()
                            .print(Arrays.asList(
                                    "ü",
                                    request.getAttribute("added"),
                                    request.getAttribute("kept"),
                                    request.getCharacterEncoding(),
                                    response.getHeader("X-Route"),
                                    response.getTrailerFields()));
                }))
                .get("/");

        assertThat(answer.body()).isEqualTo("[ü, null, outer, null, null, null]");
        assertThat(answer.statusCode()).isEqualTo(200);
        assertThat(header(answer, "X-Outer")).containsExactly("outer");
        assertThat(header(answer, "Content-Type").get(0)).isEqualToIgnoringCase("text/plain;charset=utf-8");
        assertThat(List.of("X-Route", "Set-Cookie", "X-Cascade", "Content-Language"))
                .allSatisfy(name -> assertThat(header(answer, name)).isEmpty());
    }

    @Test
    void errorsRedirectsAndLargeBodiesOfAPassedRouteAreDropped() throws Exception {
        var answer = route(
                        passingAfter((request, response) -> response.sendError(404)),
                        passingAfter((request, response) -> response.sendRedirect("/elsewhere")),
                        passingAfter((request, response) ->
                                response.getOutputStream().write(new byte[response.getBufferSize()])),
                        (request, response) -> {
                            ChainRouter.pass(response);
                            response.getWriter().print("x".repeat(100_000));
                            response.flushBuffer();
                            response.getWriter().close();
                        },
                        (request, response) -> {
                            ChainRouter.pass(response);
                            ErrorResponse.of(404, "NotMine", "Not mine.").send(response);
                        },
                        SECOND)
                .get("/");
        assertThat(answer.body()).isEqualTo("second");
        assertThat(header(answer, "Location")).isEmpty();
    }

    @Test
    void anAnsweringRouteCanSendErrorsRedirectsAndReset() throws Exception {
        assertError(
                route((request, response) -> response.sendError(403), SECOND).get("/"), 403, "Forbidden");
        var redirect = route((request, response) -> response.sendRedirect("/next"), SECOND)
                .get("/");
        assertThat(redirect.statusCode()).isEqualTo(302);
        assertThat(header(redirect, "Location")).containsExactly("/next");
        if (Container.SERVLET_6_1) {
            var seeOther = route((request, response) -> response.sendRedirect("/next", 303), SECOND)
                    .get("/");
            assertThat(seeOther.statusCode()).isEqualTo(303);
            assertThat(header(seeOther, "Location")).containsExactly("/next");
        }
        assertThat(route(
                                (request, response) -> {
                                    ChainRouter.pass(response);
                                    response.getWriter().print("draft");
                                    response.reset();
                                    response.getOutputStream().print("first");
                                },
                                SECOND)
                        .get("/")
                        .body())
                .isEqualTo("first");
    }

    @Test
    void passingTooLateIsAnErrorThatSaysSo() throws Exception {
        for (App early : List.<App>of(
                (request, response) -> response.flushBuffer(),
                (request, response) -> response.getWriter().print("x".repeat(response.getBufferSize() + 1)))) {
            CompletableFuture<Throwable> thrown = new CompletableFuture<>();
            route(
                            (request, response) -> {
                                early.handle(request, response);
                                thrown.complete(catchThrowable(() -> ChainRouter.pass(response)));
                            },
                            SECOND)
                    .get("/");
            assertThat(thrown.get(30, TimeUnit.SECONDS)).hasMessageContaining("too late to pass");
        }
    }

    @Test
    void aNullValueRemovesAHeaderInEveryRoute() throws Exception {
        assumeTrue(Container.SERVLET_6_1 || container.isJetty(), "Tomcat 10 has no way to remove a header.");
        App app = (request, response) -> {
            response.setHeader("X-Gone", "1");
            response.setHeader("X-Gone", null);
            response.addHeader("X-Never", null);
            response.setHeader("Content-Type", "text/csv");
            response.setHeader("Content-Type", null);
            response.setHeader("Content-Length", "99");
            response.setHeader("Content-Length", null);
            response.setHeader("X-Cascade", "pass");
            response.setHeader("X-Cascade", null);
            response.getOutputStream().print("mine");
        };
        for (var answer : List.of(route(app, SECOND).get("/"), route(PASS, app).get("/"))) {
            assertThat(answer.body()).isEqualTo("mine");
            assertThat(List.of("X-Gone", "X-Never", "X-Cascade", "Content-Type"))
                    .allSatisfy(name -> assertThat(header(answer, name)).isEmpty());
        }
    }

    @Test
    void theNextRouteReadsTheWholeBodyHoweverMuchWasRead() throws Exception {
        String body = "0123456789\n".repeat(20_000);
        Site site = route(
                passingAfter((request, response) -> request.getInputStream().read()),
                passingAfter((request, response) -> request.getReader().readLine()),
                ECHO);
        assertThat(site.post("/", "text/plain", body).body()).isEqualTo(body);
        assertThat(route(passingAfter((request, response) -> request.getReader().skip(999_999)), ECHO)
                        .post("/", "text/plain", body)
                        .body())
                .isEqualTo(body);
    }

    @Test
    void theNextRouteReadsTheFormInAnyWay() throws Exception {
        App byParameter = text(request ->
                Arrays.toString(request.getParameterValues("a")) + Collections.list(request.getParameterNames()));
        App byParams = (request, response) ->
                response.getWriter().print(Params.read(request).toMap());
        for (App first : List.of(byParameter, byParams, ECHO)) {
            assertThat(route(passingAfter(first), byParameter)
                            .post("/?a=0", FORM, "a=1&b=2")
                            .body())
                    .isEqualTo("[0, 1][a, b]");
            assertThat(route(passingAfter(first), byParams)
                            .post("/?a=0", FORM, "a=1&b=2")
                            .body())
                    .isEqualTo("{a=1, b=2}");
            assertThat(route(passingAfter(first), ECHO)
                            .post("/?a=0", FORM, "a=1&b=2")
                            .body())
                    .isEqualTo("a=1&b=2");
        }
    }

    @Test
    void theNextRouteReadsTheParts() throws Exception {
        App parts = (request, response) -> response.getWriter()
                .print(request.getParameter("name") + request.getPart("photo").getSize());
        assertThat(route(passingAfter(parts), parts)
                        .post("/", ParamsTests.MULTIPART, ParamsTests.UPLOAD)
                        .body())
                .isEqualTo("Cog4");
    }

    @Test
    void theLimitBindsOnlyARouteThatReadsPastItAndPasses() throws Exception {
        String body = "x".repeat(101);
        App reads = passingAfter(
                (request, response) -> request.getInputStream().transferTo(OutputStream.nullOutputStream()));

        var refused = serve(new ErrorHandler(), ChainRouter.of(reads, ECHO).maxBodyBytes(100))
                .post("/", "text/plain", body);
        assertError(refused, 413, "ContentTooLarge");
        assertThat(refused.body()).contains("100 bytes");
        assertThat(serve(ChainRouter.of(reads, ECHO).maxBodyBytes(101))
                        .post("/", "text/plain", body)
                        .body())
                .isEqualTo(body);
        assertThat(serve(ChainRouter.of(PASS, ECHO, SECOND).maxBodyBytes(10))
                        .post("/", "text/plain", body)
                        .body())
                .isEqualTo(body);
    }

    @Test
    void aFlushedEventArrivesWhileTheRouteIsStillRunning() throws Exception {
        CompletableFuture<String> received = new CompletableFuture<>();
        Site site = route(
                PASS,
                (request, response) -> {
                    response.setContentType("text/event-stream");
                    response.getWriter().print("data: 1\n");
                    response.getWriter().flush();
                    response.getWriter()
                            .print("after "
                                    + received.completeOnTimeout("nothing", 30, TimeUnit.SECONDS)
                                            .join());
                },
                SECOND);
        try (Stream<String> body = site.client()
                .send(site.request("/").build(), BodyHandlers.ofLines())
                .body()) {
            var lines = body.iterator();
            received.complete(lines.next());
            assertThat(lines.next()).isEqualTo("after data: 1");
        }
    }

    @Test
    void anAsyncRouteReadsAReplayedBodyWithoutBlocking() throws Exception {
        App listens = (request, response) -> {
            AsyncContext async = request.startAsync();
            ServletInputStream input = request.getInputStream();
            ByteArrayOutputStream read = new ByteArrayOutputStream();
            input.setReadListener(new ReadListener() {
                @Override
                public void onDataAvailable() throws IOException {
                    byte[] chunk = new byte[3];
                    for (int count; input.isReady() && (count = input.read(chunk)) >= 0; ) {
                        read.write(chunk, 0, count);
                    }
                }

                @Override
                public void onAllDataRead() throws IOException {
                    read.writeTo(async.getResponse().getOutputStream());
                    async.complete();
                }

                @Override
                public void onError(Throwable failure) {
                    async.complete();
                }
            });
        };
        for (App first :
                List.of(ECHO, (request, response) -> request.getInputStream().read())) {
            assertThat(route(passingAfter(first), listens, SECOND)
                            .post("/", "text/plain", "whole body")
                            .body())
                    .isEqualTo("whole body");
        }
    }

    @Test
    void aRouteAnswersByForwardingIncludingOrDispatching() throws Exception {
        Site site = serve((request, response) -> {
            if (request.getDispatcherType() == DispatcherType.FORWARD
                    || request.getDispatcherType() == DispatcherType.INCLUDE) {
                (request.getParameter("pass") == null ? text(any -> "target") : PASS).handle(request, response);
                return;
            }
            ChainRouter.of(
                            (routed, held) -> {
                                held.getWriter().print(routed.getPathInfo().equals("/context") ? "" : "top ");
                                switch (routed.getPathInfo()) {
                                    case "/forward" ->
                                        routed.getRequestDispatcher("/target").forward(routed, held);
                                    case "/context" ->
                                        routed.getServletContext()
                                                .getRequestDispatcher("/target")
                                                .forward(routed, held);
                                    case "/include" ->
                                        routed.getRequestDispatcher("/target").include(routed, held);
                                    case "/async" -> {
                                        held.resetBuffer();
                                        routed.startAsync().dispatch("/target");
                                    }
                                    default -> ChainRouter.pass(held);
                                }
                            },
                            SECOND)
                    .handle(request, response);
        });
        assertThat(site.get("/forward").body()).isEqualTo("target");
        assertThat(site.get("/context").body()).isEqualTo("target");
        assertThat(site.get("/forward?pass").body()).contains("too late to pass");
        assertThat(site.get("/include").body()).isEqualTo("top target");
        assertThat(site.get("/async").body()).isEqualTo("second");
    }

    @Test
    void anErrorSentFromAForwardArrives() throws Exception {
        Site site = route(
                (request, response) -> {
                    if (request.getDispatcherType() == DispatcherType.FORWARD) {
                        response.sendError(410);
                    } else {
                        request.getServletContext()
                                .getRequestDispatcher("/target")
                                .forward(request, response);
                    }
                },
                SECOND);
        assertError(site.get("/"), 410, "Gone");
    }

    @Test
    void aHeadRequestIsRoutedLikeAnyOther() throws Exception {
        Site site = route(
                PASS,
                (request, response) -> {
                    response.setContentLength(5);
                    response.getWriter().print("first");
                },
                SECOND);
        var answer = site.send(site.request("/").method("HEAD", HttpRequest.BodyPublishers.noBody()));
        assertThat(header(answer, "Content-Length")).containsExactly("5");
    }

    @Test
    void aContainerSessionKeepsItsCookieAcrossAPass() throws Exception {
        var answer = route(
                        passingAfter(text(request -> request.getSession().getId())),
                        text(request -> request.getSession().getId()))
                .get("/");
        assertThat(header(answer, "Set-Cookie")).singleElement().asString().contains(answer.body());
    }
}
