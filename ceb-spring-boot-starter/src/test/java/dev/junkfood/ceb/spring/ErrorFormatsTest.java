package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.UnknownTypeException;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;

@Tag("slow")
class ErrorFormatsTest {
    @RestControllerAdvice
    static class Problems extends ResponseEntityExceptionHandler {
        @ExceptionHandler
        ResponseEntity<String> unknown(UnknownTypeException thrown) {
            return ResponseEntity.status(410).body("gone");
        }

        @ExceptionHandler
        ResponseEntity<String> anything(Exception thrown) {
            return ResponseEntity.status(500).body("oops");
        }
    }

    @Test
    void theApplicationsAdviceWritesTheAnswersAndAnOutageIs503() throws Exception {
        try (Site site = Site.start(
                Problems.class,
                "--ceb.store-wait=100ms",
                "--ceb.mongo.timeout=2s",
                "--ceb.close-wait=0",
                "--ceb.outage-wait=0",
                "--ceb.limits.command-bytes=1KB",
                "--management.endpoint.health.show-details=always")) {
            Site.Reply invalid = site.post("clerk", "/send/deposit", "{'account': 'a', 'amount': 0}");

            assertThat(invalid.header("Content-Type")).startsWith("application/problem+json");
            assertThat(List.of(invalid.at("/status"), invalid.at("/code"), invalid.at("/errors/0/field")))
                    .containsExactly("422", "Invalid", "amount");
            assertThat(site.post("operator", "/send/freeze", "{'why': '" + "x".repeat(2000) + "'}")
                            .status())
                    .isEqualTo(413);
            assertThat(site.post("clerk", "/send/nothing", "{}").response().body())
                    .isEqualTo("gone");

            site.context().getBean(EmbeddedMongo.class).close();
            Site.Reply outage = site.post("clerk", "/send/deposit", "{'account': 'a', 'amount': 1}");

            assertThat(outage.at("/status")).isEqualTo("503");
            assertThat(outage.header("Retry-After")).isEqualTo("5");
            assertThat(site.get(null, "/actuator/health/ceb").at("/status")).isEqualTo("DOWN");
        }
    }
}
