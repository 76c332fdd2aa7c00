package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import java.net.http.HttpResponse;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Runs a class's tests on Jetty and on Tomcat, over HTTP/1.1 and HTTP/2. Each container starts once, and a test swaps its app in. */
@Timeout(60)
@ParameterizedClass
@EnumSource(Container.class)
abstract class OnBothContainers {
    static final String FORM = "application/x-www-form-urlencoded";
    static final String JSON = "application/json";

    private static final Map<Container, Site> SITES = new EnumMap<>(Container.class);
    private static final AtomicReference<App> CURRENT = new AtomicReference<>();

    @Parameter
    Container container;

    @AfterEach
    void leaveNoConnectionToTheNextTest() {
        Site.forgetHttp2Client();
    }

    Site serve(App app) throws Exception {
        CURRENT.set(app);
        if (!SITES.containsKey(container)) {
            SITES.put(
                    container,
                    container.start((request, response) -> CURRENT.get().handle(request, response), "/*"));
        }
        return SITES.get(container);
    }

    Site serve(Filter filter, App app) throws Exception {
        return serve(Stack.builder().use(filter).run(app));
    }

    static App text(Function<HttpServletRequest, Object> text) {
        return (request, response) -> response.getWriter().print(text.apply(request));
    }

    static JsonNode json(HttpResponse<String> response) {
        return JsonMapper.shared().readTree(response.body());
    }

    static List<String> header(HttpResponse<?> response, String name) {
        return response.headers().allValues(name);
    }

    static void assertError(HttpResponse<String> response, int status, String code) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(header(response, "Content-Type")).containsExactly(JSON);
        assertThat(json(response).get("type").asString()).isEqualTo("Error");
        assertThat(json(response).get("code").asString()).isEqualTo(code);
    }
}
