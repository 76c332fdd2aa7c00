package dev.junkfood.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.TestingAuthenticationToken;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.DefaultSecurityFilterChain;
import org.springframework.security.web.FilterChainProxy;
import org.springframework.security.web.access.ExceptionTranslationFilter;
import org.springframework.security.web.authentication.AnonymousAuthenticationFilter;
import org.springframework.security.web.authentication.LoginUrlAuthenticationEntryPoint;
import org.springframework.security.web.header.HeaderWriterFilter;
import org.springframework.security.web.header.writers.CacheControlHeadersWriter;
import org.springframework.security.web.header.writers.XContentTypeOptionsHeaderWriter;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;
import org.springframework.web.filter.AbstractRequestLoggingFilter;
import org.springframework.web.filter.ShallowEtagHeaderFilter;
import org.springframework.web.util.ContentCachingResponseWrapper;
import org.springframework.web.util.WebUtils;

/** The handler inside and outside the filters that applications have. */
class BesideOtherFiltersTests extends OnBothContainers {
    private static final App FAILS = (request, response) -> {
        response.getWriter().print("<html>");
        throw new IllegalStateException();
    };

    @RegisterExtension
    final ErrorLog log = new ErrorLog();

    private Site beside(Filter other, boolean handlerFirst, App app) throws Exception {
        Filter handler = new ErrorHandler();
        return serve(Stack.builder()
                .use(handlerFirst ? handler : other)
                .use(handlerFirst ? other : handler)
                .run(app));
    }

    /** The header {@code User} signs in. */
    private static Filter security() {
        Filter signIn = (request, response, chain) -> {
            String user = ((HttpServletRequest) request).getHeader("User");
            if (user != null) {
                SecurityContextHolder.getContext().setAuthentication(new TestingAuthenticationToken(user, "", "USER"));
            }
            chain.doFilter(request, response);
        };
        return new FilterChainProxy(new DefaultSecurityFilterChain(
                AnyRequestMatcher.INSTANCE,
                new HeaderWriterFilter(List.of(new CacheControlHeadersWriter(), new XContentTypeOptionsHeaderWriter())),
                signIn,
                new AnonymousAuthenticationFilter("key"),
                new ExceptionTranslationFilter(new LoginUrlAuthenticationEntryPoint("/login"))));
    }

    /** Buffers as a body-logging filter does: it leaves an async response for the dispatch that ends it. */
    private static Filter buffering() {
        return (request, response, chain) -> {
            ContentCachingResponseWrapper earlier =
                    WebUtils.getNativeResponse(response, ContentCachingResponseWrapper.class);
            ContentCachingResponseWrapper buffer =
                    earlier != null ? earlier : new ContentCachingResponseWrapper((HttpServletResponse) response);
            chain.doFilter(request, earlier != null ? response : buffer);
            if (earlier != null || request.getAttribute("async") == null) {
                buffer.copyBodyToResponse();
            }
        };
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void springSecurityAnswersItsOwnExceptions(boolean handlerFirst) throws Exception {
        Site site = beside(security(), handlerFirst, (request, response) -> {
            throw request.getPathInfo().equals("/denied")
                    ? new AccessDeniedException("no")
                    : new BadCredentialsException("no");
        });

        assertThat(site.get("/denied", "User", "ann").statusCode()).isEqualTo(403);
        for (String path : List.of("/denied", "/unknown-user")) {
            assertThat(header(site.get(path), "Location"))
                    .singleElement()
                    .asString()
                    .contains("/login");
        }
        assertThat(log.errors()).isEmpty();
    }

    @Test
    void aDenialIsJsonWhenTheHandlerIsFirstOrAloneOrMapsIt() throws Exception {
        App denies = (request, response) -> {
            throw new AccessDeniedException("secret");
        };
        Filter catchAll = ErrorHandler.builder().map(Exception.class, 503).build();
        Filter maps = ErrorHandler.builder()
                .map(AccessDeniedException.class, 404, "Hidden")
                .build();

        assertError(beside(security(), true, denies).get("/", "User", "ann"), 403, "Forbidden");
        assertError(serve(catchAll, denies).get("/"), 403, "Forbidden");
        assertError(serve(Stack.builder().use(security()).use(maps).run(denies)).get("/"), 404, "Hidden");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void springSecuritysHeadersAreOnTheError(boolean handlerFirst) throws Exception {
        for (App app : List.of(FAILS, (request, response) -> response.sendError(500))) {
            var answer = beside(security(), handlerFirst, app).get("/");

            assertError(answer, 500, "InternalServerError");
            assertThat(header(answer, "X-Content-Type-Options")).containsExactly("nosniff");
            assertThat(header(answer, "Cache-Control"))
                    .singleElement()
                    .asString()
                    .contains("no-store");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theEtagFilterGivesOnlyTheJsonAndNoTag(boolean handlerFirst) throws Exception {
        App goesOn = (request, response) -> {
            PrintWriter early = response.getWriter();
            early.print("before");
            response.sendError(500);
            response.setStatus(200);
            early.print("after");
        };
        for (App app : List.of(FAILS, goesOn)) {
            var answer =
                    beside(new ShallowEtagHeaderFilter(), handlerFirst, app).get("/");

            assertError(answer, 500, "InternalServerError");
            assertThat(answer.body()).endsWith("\"}");
            assertThat(header(answer, "ETag")).isEmpty();
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAsyncDispatchThatFailsBehindTheEtagFilterGivesTheJson(boolean handlerFirst) throws Exception {
        Site site = beside(new ShallowEtagHeaderFilter(), handlerFirst, (request, response) -> {
            if (request.getDispatcherType() == DispatcherType.ASYNC) {
                FAILS.handle(request, response);
            }
            request.startAsync(request, response).dispatch();
        });

        assertError(site.get("/"), 500, "InternalServerError");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anAsyncRequestThatFailsBehindABufferGivesTheJson(boolean handlerFirst) throws Exception {
        Site site = beside(buffering(), handlerFirst, (request, response) -> {
            if (request.getDispatcherType() == DispatcherType.ASYNC) {
                FAILS.handle(request, response);
            }
            request.setAttribute("async", true);
            AsyncContext async = request.startAsync(request, response);
            switch (request.getPathInfo()) {
                case "/throw" -> FAILS.handle(request, response);
                case "/dispatch" -> async.dispatch();
                default ->
                    async.start(() -> {
                        try {
                            response.sendError(500);
                        } catch (IOException e) {
                            throw new UncheckedIOException(e);
                        }
                        async.complete();
                    });
            }
        });

        for (String path : List.of("/throw", "/dispatch", "/send-error")) {
            assertError(site.get(path), 500, "InternalServerError");
        }
    }

    @Test
    void theContainersCompressionGivesAnErrorThatItsHeadersDescribe() throws Exception {
        try (Site site = container.startCompressing(
                Stack.builder().use(new ErrorHandler()).run(FAILS))) {
            var answer = site.send(site.request("/", "Accept-Encoding", "gzip"), BodyHandlers.ofInputStream());
            boolean compressed = header(answer, "Content-Encoding").equals(List.of("gzip"));

            assertThat(answer.statusCode()).isEqualTo(500);
            assertThat(compressed || container.isJetty())
                    .as("Jetty compresses no error")
                    .isTrue();
            try (InputStream body = compressed ? new GZIPInputStream(answer.body()) : answer.body()) {
                assertThat(body.readAllBytes())
                        .asString(UTF_8)
                        .startsWith("{\"type\":\"Error\"")
                        .endsWith("\"}");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aCompressingFilterGivesAnErrorThatItsHeadersDescribe(boolean handlerFirst) throws Exception {
        Filter gzip = (request, response, chain) -> {
            ((HttpServletResponse) response).setHeader("Content-Encoding", "gzip");
            ContentCachingResponseWrapper buffer = new ContentCachingResponseWrapper((HttpServletResponse) response);
            chain.doFilter(request, buffer);
            if (!response.isCommitted()) {
                try (GZIPOutputStream out = new GZIPOutputStream(response.getOutputStream())) {
                    out.write(buffer.getContentAsByteArray());
                }
            }
        };
        for (App app : List.of(FAILS, (request, response) -> response.sendError(500))) {
            Site site = beside(gzip, handlerFirst, app);
            var answer = site.send(site.request("/"), BodyHandlers.ofInputStream());

            assertThat(header(answer, "Content-Encoding")).isEqualTo(handlerFirst ? List.of() : List.of("gzip"));
            try (InputStream body = handlerFirst ? answer.body() : new GZIPInputStream(answer.body())) {
                assertThat(body.readAllBytes())
                        .asString(UTF_8)
                        .startsWith("{\"type\":\"Error\"")
                        .endsWith("\"}");
            }
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void requestLoggingSeesTheBodyThatParamsRefused(boolean handlerFirst) throws Exception {
        CompletableFuture<String> logged = new CompletableFuture<>();
        AbstractRequestLoggingFilter logging = new AbstractRequestLoggingFilter() {
            @Override
            protected void beforeRequest(HttpServletRequest request, String message) {}

            @Override
            protected void afterRequest(HttpServletRequest request, String message) {
                logged.complete(message);
            }
        };
        logging.setIncludePayload(true);

        assertError(
                beside(logging, handlerFirst, (request, response) -> Params.read(request))
                        .post("/", JSON, "{a}"),
                400,
                "BadRequest");
        assertThat(logged.get(30, SECONDS)).contains("payload={a}");
    }
}
