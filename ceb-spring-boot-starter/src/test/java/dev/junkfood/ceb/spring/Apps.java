package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.catchThrowable;

import dev.junkfood.ceb.spring.autoconfigure.BusAutoConfiguration;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import org.springframework.boot.SpringBootVersion;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;

/** Starts applications. Each has the embedded server in memory unless its test names a server that it started. */
final class Apps {
    static final String MONGO =
            SpringBootVersion.getVersion().startsWith("3.") ? "spring.data.mongodb." : "spring.mongodb.";

    private Apps() {}

    /** The starter and nothing else of auto-configuration, which starts in a moment. */
    @ImportAutoConfiguration(BusAutoConfiguration.class)
    static class Plain {}

    static SpringApplicationBuilder builder(Class<?>... sources) {
        return new SpringApplicationBuilder(sources)
                .registerShutdownHook(false)
                .properties(
                        "ceb.embedded.in-memory=true",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.shutdown=immediate",
                        "spring.main.banner-mode=off",
                        "logging.level.root=warn",
                        "logging.level.dev.junkfood=info");
    }

    static SpringApplicationBuilder plain(Class<?>... beans) {
        return builder(beans).sources(Plain.class).web(WebApplicationType.NONE);
    }

    /** Returns the message with which an application refuses to start. */
    static String refusal(SpringApplicationBuilder app, String... arguments) {
        Throwable thrown = catchThrowable(() -> app.run(arguments).close());
        for (Throwable cause = thrown; cause != null; cause = cause.getCause()) {
            if (cause instanceof SetupException) {
                return cause.getMessage();
            }
        }
        throw new AssertionError("Expected start-up to stop with a remedy.", thrown);
    }
}
