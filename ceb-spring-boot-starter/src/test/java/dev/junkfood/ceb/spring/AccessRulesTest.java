package dev.junkfood.ceb.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.spring.autoconfigure.BusAutoConfiguration;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.web.AuditConsole;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.Bean;

class AccessRulesTest {
    private final WebApplicationContextRunner runner = new WebApplicationContextRunner()
            .withConfiguration(AutoConfigurations.of(BusAutoConfiguration.class))
            .withPropertyValues("ceb.embedded.in-memory=true")
            .withBean(Store.class, InMemoryStore::new);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        console.enabled=true | Set ceb.console.roles, or define your own AuditConsole bean
        console.enabled=true console.roles= | Set ceb.console.roles
        endpoint.enabled=true | Set ceb.endpoint.roles, or define your own CommandEndpoint bean
        endpoint.enabled=true endpoint.roles=A | List their names in ceb.endpoint.commands
        endpoint.enabled=true endpoint.roles=A endpoint.commands=gone | ceb.endpoint.commands lists "gone"
        console.enabled=true console.roles=A console.path=/ | ceb.console.path is "/"
        console.enabled=maybe | ceb.console.enabled is "maybe", which cannot be read. Set it to true or false
        filters.cross-site-check=true trusted-origins=* | ceb.trusted-origins is wrong
        """)
    void aPartThatIsNotFullySetUpStopsStartUp(String properties, String message) {
        runner.withPropertyValues(("ceb." + properties.replace(" ", " ceb.")).split(" ", -1))
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining(message));
    }

    static class OwnConsole {
        @Bean
        AuditConsole console(Bus bus) {
            return AuditConsole.builder(bus)
                    .origin(request -> "me")
                    .allow(request -> false)
                    .build();
        }
    }

    @Test
    void theApplicationsOwnConsoleIsTheAccessRuleAndIsMountedOnlyWhenItIsOn() {
        runner.withUserConfiguration(OwnConsole.class)
                .run(context -> assertThat(context).doesNotHaveBean(ServletRegistrationBean.class));
        runner.withUserConfiguration(OwnConsole.class)
                .withPropertyValues("ceb.console.enabled=true")
                .run(context -> assertThat(context)
                        .hasSingleBean(AuditConsole.class)
                        .hasSingleBean(ServletRegistrationBean.class));
    }
}
