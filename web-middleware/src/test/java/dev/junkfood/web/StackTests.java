package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletRegistration;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StackTests extends OnBothContainers {
    private static App paths(String name) {
        return text(request -> name + " " + request.getServletPath() + " " + request.getPathInfo());
    }

    private static Filter tag(String name) {
        return (request, response, chain) -> {
            ((HttpServletResponse) response).addHeader("X-Tags", name);
            chain.doFilter(request, response);
        };
    }

    private static Stack.Builder mounts() {
        return Stack.builder()
                .map("/api", paths("api"))
                .map("/api/v2/", paths("v2"))
                .map("/a", a -> a.map("/b", paths("b")).run(paths("a")));
    }

    @Test
    void theLongestPrefixOfWholeSegmentsWins() throws Exception {
        Site site = serve(mounts().run(paths("root")));
        Map<String, String> expected = Map.of(
                "/api",
                "api /api null",
                "/api/",
                "api /api /",
                "/api/v2/x",
                "v2 /api/v2 /x",
                "/api/v22",
                "api /api /v22",
                "/apis",
                "root  /apis",
                "/a/b/c%20d",
                "b /a/b /c d",
                "/a/c",
                "a /a /c",
                "/%61pi;v=1/x?y",
                "api /api /x",
                "/",
                "root  /");
        for (var entry : expected.entrySet()) {
            assertThat(site.get(entry.getKey()).body()).isEqualTo(entry.getValue());
        }
    }

    @ParameterizedTest
    @CsvSource({"/,''", "/shop/*,/shop"})
    void pathsAreRightUnderAnyServletMapping(String mapping, String base) throws Exception {
        try (Site site = container.start(mounts().run(paths("root")), mapping)) {
            assertThat(site.get(base + "/a/b/c").body()).isEqualTo("b " + base + "/a/b /c");
            assertThat(site.get(base + "/a").body()).isEqualTo("a " + base + "/a null");
            assertThat(site.get(base + "/x").body()).isEqualTo("root " + base + " /x");
        }
    }

    @Test
    void asAFilterItLeavesUnmappedPathsToTheContainer() throws Exception {
        Stack stack = mounts().build();
        try (Site site = container.start(null, context -> {
            context.addServlet("own", paths("own").toServlet()).addMapping("/");
            // snippet: stack-as-filter
            FilterRegistration.Dynamic filter = context.addFilter("stack", stack.toFilter());
            filter.setAsyncSupported(true);
            filter.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), false, "/*");
            // end snippet
        })) {
            assertThat(site.get("/a/b/c").body()).isEqualTo("b /a/b /c");
            assertThat(site.get("/x").body()).isEqualTo("own /x null");
        }
        assertThat(header(serve(stack).get("/x"), "X-Cascade")).containsExactly("pass");
    }

    @Test
    void aFilterWrapsWhatIsAddedAfterIt() throws Exception {
        Site site = serve(Stack.builder()
                .use(tag("1"))
                .map("/open", paths("open"))
                .use(tag("2"))
                .run(paths("root")));
        assertThat(header(site.get("/open"), "X-Tags")).containsExactly("1");
        assertThat(header(site.get("/"), "X-Tags")).containsExactly("1", "2");
    }

    @Test
    void dispatchesAreRoutedByTheirOwnPath() throws Exception {
        Site site = serve(mounts().map(
                        "/forward",
                        (request, response) ->
                                request.getRequestDispatcher("/a/b/c").forward(request, response))
                .map("/async", (request, response) -> request.startAsync().dispatch("/a/b/c"))
                .map("/again", (request, response) -> {
                    request.setAttribute("passes", request.getAttribute("passes") + "+");
                    if (request.getAttribute("passes").equals("null+++")) {
                        paths("again").handle(request, response);
                    } else {
                        request.startAsync().dispatch();
                    }
                })
                .map(
                        "/include",
                        (request, response) ->
                                request.getRequestDispatcher("/part/of/it").include(request, response))
                .map(
                        "/part",
                        part -> part.map(
                                        "/of",
                                        text(request -> request.getAttribute(RequestDispatcher.INCLUDE_SERVLET_PATH)
                                                + " " + request.getServletPath()))
                                .build())
                .map(
                        "/mapping",
                        text(request -> request.getHttpServletMapping().getPattern() + " "
                                + request.getHttpServletMapping().getMatchValue()))
                .build());
        assertThat(site.get("/forward/x").body()).isEqualTo("b /a/b /c");
        assertThat(site.get("/async/x").body()).isEqualTo("b /a/b /c");
        assertThat(site.get("/again/x").body()).isEqualTo("again /again /x");
        assertThat(site.get("/include/x").body()).isEqualTo("/part/of /include");
        assertThat(site.get("/mapping/x").body()).isEqualTo("/mapping/* x");
    }

    @Test
    void servletsAndFiltersInsideAreInitialisedAndDestroyedOnce() throws Exception {
        List<String> calls = new CopyOnWriteArrayList<>();
        App servlet = App.of(new HttpServlet() {
            private static final long serialVersionUID = 1L;

            @Override
            public void init() {
                calls.add("init");
            }

            @Override
            protected void doGet(HttpServletRequest request, HttpServletResponse response) {
                calls.add("get " + getServletContext().getMajorVersion());
            }

            @Override
            public void destroy() {
                calls.add("destroy");
            }
        });
        try (Site site = container.start(
                Stack.builder().use(ChainRouter.of(servlet)).map("/x", servlet).build(), "/*")) {
            assertThat(calls).containsExactly("init");
            site.get("/");
        }
        assertThat(calls).containsExactly("init", "get 6", "destroy");
    }

    @Test
    void prefixesThatCannotWorkAreRefused() {
        assertThatThrownBy(() -> mounts().map("api", paths(""))).hasMessageContaining("not a plain path");
        assertThatThrownBy(() -> mounts().map("/x/*", paths(""))).hasMessageContaining("not a plain path");
        assertThatThrownBy(() -> mounts().map("/api/", paths(""))).hasMessageContaining("No request can reach");
        assertThatThrownBy(() -> mounts().use(tag("")).map("/api/v3", paths("")))
                .hasMessageContaining("No request can reach");
    }

    @Test
    void theManualsStackServes() throws Exception {
        App commands = text(request -> request.getSession().isNew());
        App pages = (request, response) -> ChainRouter.pass(response);
        App files = text(request -> Optional.empty().orElseThrow());
        // snippet: middleware-stack
        Stack stack = Stack.builder()
                .use(new RequestId())
                .use(ErrorHandler.builder()
                        .map(NoSuchElementException.class, 404, "NotFound")
                        .build())
                .map("/api", api -> api.use(new TransientSession()).run(commands))
                .run(ChainRouter.of(pages, files));
        // end snippet
        try (Site site = container.start(null, context -> {
            // snippet: stack-as-servlet
            ServletRegistration.Dynamic servlet = context.addServlet("stack", stack.toServlet());
            servlet.setAsyncSupported(true);
            servlet.addMapping("/*");
            // end snippet
        })) {
            assertThat(site.get("/api/x").body()).isEqualTo("true");
            assertError(site.get("/x"), 404, "NotFound");
        }
    }
}
