package dev.junkfood.ceb.spring.internal.web;

import dev.junkfood.ceb.Bus;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.InitializingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;

/** Says that a part which is turned on cannot be served. It does not refuse, since a test may run the application with no server. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnMissingBean(WebConfiguration.class)
public final class NoServletsConfiguration {
    @Bean
    @Lazy(false)
    @WhenOn({"ceb.endpoint.enabled", "ceb.console.enabled"})
    InitializingBean cebNoServlets() {
        return () -> LoggerFactory.getLogger(Bus.class)
                .warn(
                        "ceb.endpoint.enabled or ceb.console.enabled is true, and this is not a servlet application, so neither is served. Add Spring MVC, or turn them off.");
    }
}
