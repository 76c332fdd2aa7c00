package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.AuditLog;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.audit.VerifyOptions;
import dev.junkfood.ceb.binding.Sensitive;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.core.env.SystemEnvironmentPropertySource;

@ExtendWith(OutputCaptureExtension.class)
class PropertiesTest {
    private static final String KEY = "ab".repeat(32);
    private static final String OTHER_KEY = "cd".repeat(32);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        wrokers=2 | There is no property ceb.wrokers. Did you mean ceb.workers?
        retries.attemps=2 | Did you mean ceb.retries.attempts?
        mongo.uri=x | Set spring.mongodb.uri
        filters.problem-details=true | Set ceb.filters.error-handler=true
        console=true | ceb.console is a group of properties
        workers=many | ceb.workers is "many", which cannot be read. Set it to a whole number.
        lease=soon | ceb.lease is "soon", which cannot be read. Set it to a duration
        workers=-1 | ceb.workers is wrong: workers is -1, but must be 0 or more.
        lease=1ms | ceb.lease is wrong
        subject-wait=-1s | ceb.subject-wait is wrong: subjectWait
        store-wait=1ms | ceb.store-wait is wrong: storeWait
        outage-wait=-1s | ceb.outage-wait is wrong: outageWait
        close-wait=-1s | ceb.close-wait is wrong: closeWait
        cached-subjects=-1 | ceb.cached-subjects is wrong: cachedSubjects
        retries.attempts=0 | ceb.retries.attempts is wrong
        limits.event-bytes=9GB | ceb.limits.event-bytes is wrong: The limit eventBytes
        limits.depth=0 | ceb.limits.depth is wrong: The limit depth
        delay=jbo | ceb.delay lists "jbo", and no command has that name
        packages=example.none | ceb.packages lists "example.none"
        signing-keys= | ceb.signing-keys is empty
        signing-keys=${NO_SUCH_VARIABLE} | Key 1 in ceb.signing-keys refers to a variable that is not set
        signing-keys=a=hex:abcd | ceb.signing-keys is wrong: The signing key "a" has 2 bytes
        signing-keys=a=hex:abcd,b=hex:abcd | ceb.signing-key-id does not say which
        adopted-at=1 | there are no signing keys
        encryption-key=hex:abcd | ceb.encryption-key is wrong
        """)
    void aWrongPropertyStopsStartUpWithItsNameAndTheRemedy(String property, String message) {
        assertThat(Apps.refusal(Apps.plain(Jobs.class, InMemoryStore.class), "--ceb." + property))
                .contains(message);
    }

    @Test
    void theReportShowsNoKey(CapturedOutput output) {
        for (String property :
                List.of("signing-key=a=hex:", "signing-keys=", "signing-keys=a=hex:x", "encryption-key=")) {
            Apps.refusal(Apps.plain(InMemoryStore.class), "--ceb." + property + KEY);
        }

        assertThat(output.getAll())
                .contains(
                        "APPLICATION FAILED TO START",
                        "Did you mean ceb.signing-keys?",
                        "Write it as ID=hex:KEY",
                        "is not valid hex")
                .doesNotContain("ababab");
    }

    @Test
    void variablesAreReadAndOnlyANearMissAmongThemIsRefused() {
        Map<String, Object> variables = Map.of(
                "CEB_SIGNING_KEYS",
                "\uFEFF2025=hex:" + KEY + "\n2026=hex:" + OTHER_KEY + "\n",
                "CEB_SIGNINGKEYID",
                "2026",
                "CEB_SERVICE_HOST",
                "x");
        try (ConfigurableApplicationContext app = withVariables(variables).run()) {
            Jobs.send(app);
            assertThat(app.getBean(Bus.class).audit().verify().ok()).isTrue();

            AuditLog outsider = AuditLog.readOnly(app.getBean(Store.class));
            assertThat(outsider.verify(VerifyOptions.defaults()
                                    .withKeys(SigningKeys.of(
                                            "2026", HexFormat.of().parseHex(OTHER_KEY))))
                            .ok())
                    .isTrue();
            assertThat(outsider.verify(VerifyOptions.defaults()
                                    .withKeys(SigningKeys.of(
                                            "2026", HexFormat.of().parseHex(KEY))))
                            .ok())
                    .isFalse();
        }
        assertThat(Apps.refusal(withVariables(Map.of("CEB_WORKER", "2"))))
                .contains("CEB_WORKER", "Did you mean ceb.workers?");
    }

    @Test
    void keysThatTheApplicationsOwnBusDoesNotGetAreReported(CapturedOutput output) {
        Apps.plain(OwnBus.class).run("--ceb.signing-keys=a=hex:" + KEY).close();

        assertThat(output.getAll()).contains("has its own Bus bean", "ceb.signing-keys");
    }

    static class OwnBus {
        @Bean
        Bus bus() {
            return Bus.builder(new InMemoryStore()).build();
        }
    }

    @Test
    void aConsoleThatCannotBeServedIsReported(CapturedOutput output) {
        Apps.plain(InMemoryStore.class).run("--ceb.console.enabled=true").close();

        assertThat(output.getAll()).contains("this is not a servlet application");
    }

    @Test
    void settingsReachTheBus() {
        try (ConfigurableApplicationContext app = Apps.plain(Jobs.class, InMemoryStore.class)
                .run(
                        "--ceb.delay[0]=job",
                        "--ceb.locale=de-DE",
                        "--ceb.ignoreUnknownParameters=true",
                        "--ceb.stepped-by-hand=true",
                        "--ceb.workers-paused=true")) {
            Bus bus = app.getBean(Bus.class);
            Outcome outcome = bus.sendCommand("job", Map.of("price", "1,234", "extra", "x"));
            bus.step();

            assertThat(outcome.command(Jobs.Job.class).price()).isEqualTo("1.234");
            assertThat(bus.health().queued()).isOne();

            bus.resumeWorkers();
            bus.step();

            assertThat(bus.audit().command(outcome.id()).orElseThrow().command().status())
                    .isEqualTo(CommandStatus.PERFORMED);
        }
    }

    record SignIn(@Sensitive String pin) implements Command {}

    static class Secrets {
        @Bean
        CommandHandler<SignIn> signIn() {
            return (command, context) -> {};
        }
    }

    @Test
    void aSecretIsQueuedOnlyWithAnEncryptionKey() {
        assertThat(Apps.refusal(Apps.plain(Secrets.class, InMemoryStore.class), "--ceb.delay-all=true"))
                .contains("ceb.encryption-key");
        try (ConfigurableApplicationContext app = Apps.plain(Secrets.class, InMemoryStore.class)
                .run("--ceb.delay-all=true", "--ceb.encryption-key=hex:" + KEY)) {
            assertThat(app.getBean(Bus.class).sendCommand(new SignIn("4711")).status())
                    .isEqualTo(Outcome.Status.QUEUED);
        }
    }

    private static SpringApplicationBuilder withVariables(Map<String, Object> variables) {
        StandardEnvironment environment = new StandardEnvironment();
        String name = StandardEnvironment.SYSTEM_ENVIRONMENT_PROPERTY_SOURCE_NAME;
        environment.getPropertySources().replace(name, new SystemEnvironmentPropertySource(name, variables));
        return Apps.plain(Jobs.class, InMemoryStore.class).environment(environment);
    }
}
