package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.Test;

class ServletVersionTests extends OnBothContainers {
    @Test
    void theContainerAndTheApiAreOfTheVersionThatThisRunIsFor() throws Exception {
        Site site = serve(text(request -> request.getServletContext().getMinorVersion() + " " + request.getProtocol()));

        assertThat(site.get("/").body())
                .isEqualTo((Container.SERVLET_6_1 ? "1 " : "0 ")
                        + (container.name().endsWith("2") ? "HTTP/2.0" : "HTTP/1.1"));
        assertThat(HttpServletResponse.class.getMethods())
                .filteredOn(method -> method.getName().equals("sendRedirect"))
                .hasSize(Container.SERVLET_6_1 ? 4 : 1);
    }

    @Test
    void aRedirectPassesThroughEveryFilter() throws Exception {
        App redirects = (request, response) -> response.sendRedirect("/next");
        var answer = behindEveryFilter(redirects).get("/api/x");

        assertThat(answer.statusCode()).isEqualTo(302);
        assertThat(header(answer, "Location")).containsExactly("/next");
    }

    @Test
    void templatesAndProxiesCanReflectOnWhatTheFiltersHandOut() throws Exception {
        Site site = behindEveryFilter((request, response) -> {
            for (Object given : List.of(request, response, request.getSession(), response.getOutputStream())) {
                assertThat(given.getClass().getMethods())
                        .extracting(Method::getName)
                        .contains("toString");
            }
        });

        assertThat(site.get("/api/x").statusCode()).isEqualTo(200);
    }

    private Site behindEveryFilter(App app) throws Exception {
        return serve(Stack.builder()
                .use(new RequestId())
                .use(new ErrorHandler())
                .use(new CrossSiteCheck())
                .use(new TransientSession())
                .map("/api", ChainRouter.of(app, (request, response) -> ChainRouter.pass(response)))
                .build());
    }
}
