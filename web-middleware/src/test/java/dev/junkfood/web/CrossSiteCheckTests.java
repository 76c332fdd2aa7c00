package dev.junkfood.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CrossSiteCheckTests extends OnBothContainers {
    @ParameterizedTest
    @CsvSource({
        "POST,,,200",
        "POST,same-origin,,200",
        "POST,none,,200",
        "POST,same-origin,https://proxy.example,200",
        "POST,cross-site,,403",
        "POST,same-site,https://blog.example,403",
        "POST,cross-site,OWN,403",
        "POST,,OWN,200",
        "POST,,http://127.0.0.1:1,403",
        "POST,,null,403",
        "DELETE,,https://other.example,403",
        "POST,cross-site,https://admin.example.com,200",
        "POST,,https://admin.example.com.other.example,403",
        "GET,cross-site,https://other.example,200",
        "OPTIONS,cross-site,,200"
    })
    void fetchMetadataDecidesAndThenTheOrigin(String method, String fetchSite, String origin, int status)
            throws Exception {
        // snippet: cross-site-check
        CrossSiteCheck crossSite = CrossSiteCheck.trusting("https://admin.example.com");
        App controller = (request, response) -> {
            crossSite.check(request);
            response.getWriter().print("saved");
        };
        // end snippet
        for (Stack stack : List.of(
                Stack.builder().use(new ErrorHandler()).run(controller),
                Stack.builder().use(crossSite).run(text(request -> "saved")))) {
            Site site = serve(stack);
            HttpRequest.Builder request = site.request("/").method(method, BodyPublishers.noBody());
            Optional.ofNullable(fetchSite).ifPresent(value -> request.header("Sec-Fetch-Site", value));
            Optional.ofNullable(origin)
                    .ifPresent(
                            value -> request.header("Origin", value.replace("OWN", "http://127.0.0.1:" + site.port())));
            var response = site.send(request);
            assertThat(response.statusCode()).isEqualTo(status);
            assertThat(response.body()).contains(status == 200 ? "saved" : "CrossSiteRequest");
        }
    }

    @Test
    void aTrustedOriginMustBeAnOrigin() {
        for (String bad : List.of("example.com", "https://example.com/", "https://*.example.com", "null")) {
            assertThatThrownBy(() -> CrossSiteCheck.trusting(bad)).hasMessageContaining("not an origin");
        }
    }
}
