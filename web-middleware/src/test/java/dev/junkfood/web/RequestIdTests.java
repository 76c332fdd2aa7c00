package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.DispatcherType;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.slf4j.MDC;

class RequestIdTests extends OnBothContainers {
    private static final App SHOW = text(request -> RequestId.of(request).orElse("none") + " " + MDC.get("request_id"));

    @Test
    void aWellFormedIdIsKeptAndTheMdcIsClearedAfterwards() throws Exception {
        var answer = serve((request, response) -> {
                    Stack.builder().use(new RequestId()).run(SHOW).handle(request, response);
                    response.getWriter().print(" " + MDC.get("request_id"));
                })
                .get("/", "X-Request-Id", "edge-1:42");
        assertThat(answer.body()).isEqualTo("edge-1:42 edge-1:42 null");
        assertThat(header(answer, "X-Request-Id")).containsExactly("edge-1:42");
        assertThat(serve(SHOW).get("/").body()).isEqualTo("none null");
    }

    @Test
    void anyOtherIdIsReplacedByANewUuid() throws Exception {
        Site site = serve(new RequestId(), SHOW);
        Set<UUID> ids = new HashSet<>();
        for (String sent : List.of("", "two words", "<b>", "=1+1", "x".repeat(129))) {
            ids.add(UUID.fromString(
                    header(site.get("/", "X-Request-Id", sent), "X-Request-Id").get(0)));
        }
        assertThat(ids).hasSize(5).allMatch(id -> id.version() == 4 && id.variant() == 2);
    }

    @Test
    void anAsyncDispatchKeepsTheId() throws Exception {
        var answer = serve(new RequestId(), (request, response) -> {
                    response.getWriter().print(MDC.get("request_id"));
                    if (request.getDispatcherType() == DispatcherType.REQUEST) {
                        request.startAsync().dispatch();
                    }
                })
                .get("/");
        assertThat(answer.body())
                .isEqualTo(header(answer, "X-Request-Id").get(0).repeat(2));
    }
}
