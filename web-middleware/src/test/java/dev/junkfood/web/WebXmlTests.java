package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

public class WebXmlTests extends OnBothContainers {
    private static final Map<Container, Site> DEPLOYED = new HashMap<>();

    /** Stores a value in the session, then reaches {@code /target} in the way that the path names. */
    public static final class Dispatching extends HttpServlet {
        private static final long serialVersionUID = 1L;

        @Override
        protected void service(HttpServletRequest request, HttpServletResponse response)
                throws IOException, ServletException {
            if (request.getDispatcherType() != DispatcherType.REQUEST) {
                if (request.getRequestURI().equals("/api/async")) {
                    throw new NoSuchElementException();
                }
                response.getWriter()
                        .print(request.getDispatcherType() + " "
                                + request.getSession().getAttribute("user"));
                return;
            }
            request.getSession().setAttribute("user", "ada");
            switch (request.getPathInfo()) {
                case "/forward" -> request.getRequestDispatcher("/target").forward(request, response);
                case "/include" -> request.getRequestDispatcher("/target").include(request, response);
                case "/async", "/api/async" -> request.startAsync().dispatch();
                case "/send-error" -> response.sendError(403);
                default -> throw new NoSuchElementException();
            }
        }
    }

    private Site site() throws Exception {
        if (!DEPLOYED.containsKey(container)) {
            DEPLOYED.put(
                    container,
                    container.start(Path.of("src/test/resources/webapp").toAbsolutePath(), context -> {}));
        }
        return DEPLOYED.get(container);
    }

    @AfterAll
    static void stop() {
        DEPLOYED.values().forEach(Site::close);
    }

    @Test
    void mappingsComeFromInitParameters() throws Exception {
        var response = site().get("/api/throw");
        assertError(response, 404, "NotFound");
        assertThat(json(response).get("message").asString()).isEqualTo("Sorry, no such thing.");
        assertError(site().get("/api/async"), 404, "NotFound");
    }

    @ParameterizedTest
    @CsvSource({"/forward,FORWARD", "/include,INCLUDE", "/async,ASYNC", "/send-error,ERROR", "/throw,ERROR"})
    void everyDispatchSeesTheSameTransientSession(String path, String dispatch) throws Exception {
        var response = site().get(path);
        assertThat(response.body()).isEqualTo(dispatch + " ada");
        assertThat(header(response, "Set-Cookie")).isEmpty();
    }

    private static FilterConfig config(String name, String value) {
        return new FilterConfig() {
            @Override
            public String getFilterName() {
                return "errors";
            }

            @Override
            public ServletContext getServletContext() {
                throw new UnsupportedOperationException();
            }

            @Override
            public String getInitParameter(String asked) {
                return value;
            }

            @Override
            public Enumeration<String> getInitParameterNames() {
                return Collections.enumeration(List.of(name));
            }
        };
    }

    @ParameterizedTest
    @CsvSource({
        "problemDetail,true,no such setting",
        "problemDetails,yes,neither",
        "map:no.Such,404,No exception class",
        "map:java.lang.String,404,No exception class",
        "map:java.io.IOException,Gone,not a status",
        "map:java.io.IOException,200,400 to 599"
    })
    void aBadInitParameterIsNamed(String name, String value, String cause) {
        assertThatThrownBy(() -> new ErrorHandler().init(config(name, value))).hasMessageContainingAll(name, cause);
    }

    @ParameterizedTest
    @CsvSource({
        "problemDetails,true,about:blank",
        "showExceptions,TRUE,java.io.IOException",
        "map:java.io.IOException,', Disk',Disk"
    })
    void optionsComeFromInitParameters(String name, String value, String shown) throws Exception {
        ErrorHandler handler = new ErrorHandler();
        handler.init(config(name, value));
        var answer = serve(handler, (request, response) -> {
                    throw new IOException();
                })
                .get("/");
        assertThat(answer.statusCode()).isEqualTo(500);
        assertThat(answer.body()).contains(shown);
    }
}
