package dev.junkfood.ceb.spring.internal.discovery;

import dev.junkfood.ceb.spring.BusCustomizer;
import dev.junkfood.ceb.spring.internal.settings.BuilderSettings;
import dev.junkfood.ceb.spring.internal.settings.BusProperties;
import java.util.List;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.core.env.ConfigurableEnvironment;

/** What the application's bus and the test slice's fixture have in common. It opens no connection. */
@Configuration(proxyBeanMethods = false)
public final class DiscoveryConfiguration {
    @Bean
    BusProperties cebProperties(ConfigurableEnvironment environment) {
        return BusProperties.read(environment);
    }

    @Bean
    @Lazy
    @Order(Ordered.HIGHEST_PRECEDENCE + 1)
    BusCustomizer cebApplicationParts(BusProperties properties, ConfigurableApplicationContext context) {
        List<Class<?>> messages = MessageScanner.scan(properties.packages(), context);
        return builder -> {
            messages.forEach(builder::register);
            new ApplicationBeans(context.getBeanFactory()).addTo(builder);
            BuilderSettings.ofInput(properties, builder);
        };
    }
}
