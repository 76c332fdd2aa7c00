package dev.junkfood.ceb.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.web.Site.Answer;
import dev.junkfood.web.ErrorHandler;
import dev.junkfood.web.Stack;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.security.authorization.AuthorizationDeniedException;

/** Exceptions that are the caller's doing, and so are no 500. */
class CallerErrorsTests {
    record Close() implements Command {}

    private final Bus bus = Bus.builder(new InMemoryStore())
            .handle(Close.class, (close, context) -> {
                // What the proxy of a handler with @PreAuthorize throws.
                throw new AuthorizationDeniedException("hasRole('SECRET')");
            })
            .steppedByHand()
            .build();
    private Site site;

    private Answer post(String container, String path) throws Exception {
        Stack stack = Stack.builder()
                .use(new ErrorHandler())
                .use(new BusErrors())
                .map(
                        "/c",
                        CommandEndpoint.builder(bus)
                                .expose(Close.class)
                                .origin(Site::user)
                                .allowSending((request, type) -> true)
                                .build())
                .run((request, response) ->
                        bus.sendCommand(request.getPathInfo().substring(1), Map.of()));
        site = container.equals("Jetty") ? Site.onJetty(stack, "/*") : Site.onTomcat(stack, "", "/*");
        return site.post(path, "");
    }

    @AfterEach
    void stop() throws Exception {
        site.server().close();
        bus.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Jetty", "Tomcat"})
    void aHandlerThatSpringSecurityDeniesGives403(String container) throws Exception {
        Answer answer = post(container, "/c/close");

        assertThat(answer.error()).isEqualTo("403 Forbidden");
        assertThat(answer.body()).doesNotContain("SECRET");
    }

    @ParameterizedTest
    @ValueSource(strings = {"Jetty", "Tomcat"})
    void anUnknownNameFromAControllerGives404AndSuggestsNoOther(String container) throws Exception {
        Answer answer = post(container, "/clos");

        assertThat(answer.error()).isEqualTo("404 UnknownType");
        assertThat(answer.body()).doesNotContain("close");
    }
}
