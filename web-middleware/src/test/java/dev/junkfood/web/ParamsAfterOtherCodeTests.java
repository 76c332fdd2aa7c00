package dev.junkfood.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.web.filter.FormContentFilter;

/** Whatever other code did to the request first, and however the body is framed: the right answer, or a clear error. */
class ParamsAfterOtherCodeTests extends OnBothContainers {
    private static final Map<String, String> BODIES = Map.of(
            FORM, "a=1&b=2", JSON, "{\"a\":\"1\",\"b\":\"2\"}", ParamsTests.MULTIPART, """
            --b
            Content-Disposition: form-data; name="a"

            1
            --b
            Content-Disposition: form-data; name="b"

            2
            --b--
            """.replace("\n", "\r\n"));
    private static final App PRINTS = (request, response) -> {
        String params = Params.read(request).toMap().toString();
        response.setContentType("text/plain;charset=UTF-8");
        response.getWriter().print(params);
    };

    private interface Touch {
        void apply(HttpServletRequest request) throws IOException;
    }

    private Site after(Touch touch) throws Exception {
        return serve(ErrorHandler.builder().showExceptions(true).build(), (request, response) -> {
            touch.apply(request);
            PRINTS.handle(request, response);
        });
    }

    private static List<HttpResponse<String>> inBothFramings(Site site, String type, String body) throws Exception {
        return List.of(
                site.post("/", type, body),
                site.send(site.request("/", "Content-Type", type)
                        .POST(BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body.getBytes(UTF_8))))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"nothing", "getParameter", "getInputStream", "Params"})
    void aBodyThatIsStillWholeIsRead(String call) throws Exception {
        Site site = after(request -> {
            switch (call) {
                case "getParameter" -> tryGetParameter(request);
                case "getInputStream" -> request.getInputStream();
                case "Params" -> Params.read(request);
                default -> {}
            }
        });
        for (var body : BODIES.entrySet()) {
            assertThat(inBothFramings(site, body.getKey(), body.getValue()))
                    .map(HttpResponse::body)
                    .containsOnly("{a=1, b=2}");
        }
    }

    private static void tryGetParameter(HttpServletRequest request) {
        try {
            request.getParameter("_csrf");
        } catch (RuntimeException e) {
            request.setAttribute("ignored", e);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"all bytes", "four bytes", "a line", "the reader alone"})
    void aBodyThatWasReadFromIsAnErrorAndNeverItsRest(String taken) throws Exception {
        Site site = after(request -> {
            switch (taken) {
                case "all bytes" -> request.getInputStream().readAllBytes();
                case "four bytes" -> request.getInputStream().readNBytes(4);
                case "a line" -> request.getReader().readLine();
                default -> request.getReader();
            }
        });
        for (var body : BODIES.entrySet()) {
            for (var answer : inBothFramings(site, body.getKey(), body.getValue())) {
                assertThat(answer.body()).as(body.getKey()).contains("already read", "Call Params.read before it");
                assertThat(answer.statusCode()).isEqualTo(500);
            }
        }
    }

    @Test
    void anEmptyBodyIsEmptyWhoeverLookedAtIt() throws Exception {
        for (Touch touch : List.<Touch>of(request -> request.getInputStream().read(), HttpServletRequest::getReader)) {
            Site site = after(touch);
            assertThat(site.get("/?q=1").body()).isEqualTo("{q=1}");
            assertThat(inBothFramings(site, JSON, "")).map(HttpResponse::body).containsOnly("{}");
        }
    }

    @Test
    void aBodyOfAnUnknownTypeIsRefusedEvenAfterItWasRead() throws Exception {
        assertThat(inBothFramings(after(request -> request.getInputStream().readAllBytes()), "text/xml", "<a/>"))
                .map(HttpResponse::statusCode)
                .containsOnly(415);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            p[][x]=1&p[][y]=2&p[][x]=3&p[][y]=4     | 500 | the list \\"p\\" is lost, because other code called getParameter
            t=a&t[]=b&t=c                           | 500 | the list \\"t\\" is lost
            p[][x]=1&p[][y]=2                       | 200 | {p=[{x=1, y=2}]}
            p[][x]=1&p[][x]=3                       | 200 | {p=[{x=1}, {x=3}]}
            p[0][x]=1&p[1][x]=3&t[]=a&t[]=b         | 200 | {p={0={x=1}, 1={x=3}}, t=[a, b]}
            gr%C3%BC%C3%9Fe=Gr%C3%BC%C3%9Fe         | 200 | {grüße=Grüße}
            a=1&b=%FF                               | 400 | BadRequest
            a=1&b=%zz                               | 400 | BadRequest
            {"pin":"x"}                             | 400 | looks like JSON
            """)
    void aFormThatTheContainerParsedIsRightOrRefused(String form, int status, String expected) throws Exception {
        for (var answer : inBothFramings(after(request -> request.getParameter("_csrf")), FORM, form)) {
            assertThat(answer.body()).contains(expected);
            assertThat(answer.statusCode()).isEqualTo(status);
        }
    }

    @Test
    void aFormsOwnCharsetHoldsAfterTheContainerParsedIt() throws Exception {
        assertThat(after(request -> request.getParameter("_csrf"))
                        .post("/", FORM + ";charset=ISO-8859-1", "a=Gr%FC%DFe")
                        .body())
                .isEqualTo("{a=Grüße}");
    }

    @Test
    void aFormThatSpringsFilterParsedIsRead() throws Exception {
        Site site = serve(new FormContentFilter(), PRINTS);

        assertThat(site.send(site.request("/?q=1", "Content-Type", FORM)
                                .PUT(BodyPublishers.ofString("a=Gr%C3%BC%C3%9Fe")))
                        .body())
                .isEqualTo("{q=1, a=Grüße}");
    }
}
