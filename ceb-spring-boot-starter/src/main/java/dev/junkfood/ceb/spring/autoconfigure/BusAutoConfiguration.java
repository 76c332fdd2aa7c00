package dev.junkfood.ceb.spring.autoconfigure;

import dev.junkfood.ceb.spring.internal.bus.BusConfiguration;
import dev.junkfood.ceb.spring.internal.discovery.DiscoveryConfiguration;
import dev.junkfood.ceb.spring.internal.mongo.MongoConfiguration;
import dev.junkfood.ceb.spring.internal.observability.ObservabilityConfiguration;
import dev.junkfood.ceb.spring.internal.web.NoServletsConfiguration;
import dev.junkfood.ceb.spring.internal.web.WebConfiguration;
import java.util.Map;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.MapPropertySource;

/** Gives an application a bus. To go without, name this class in {@code spring.autoconfigure.exclude}. */
@AutoConfiguration(
        beforeName = {
            "org.springframework.boot.mongodb.autoconfigure.MongoAutoConfiguration",
            "org.springframework.boot.autoconfigure.mongo.MongoAutoConfiguration"
        })
@Import({
    DiscoveryConfiguration.class,
    MongoConfiguration.class,
    BusConfiguration.class,
    WebConfiguration.class,
    NoServletsConfiguration.class,
    ObservabilityConfiguration.class
})
@SuppressWarnings("exports") // Only Spring reads the imported classes.
public final class BusAutoConfiguration {
    BusAutoConfiguration() {}

    /** The console's template engine makes Spring Boot 3 look for the application's templates, and warn that there are none. */
    @Bean
    @ConditionalOnClass(name = "org.springframework.boot.autoconfigure.mustache.MustacheAutoConfiguration")
    static BeanFactoryPostProcessor cebMustacheDefaults(ConfigurableEnvironment environment) {
        return beans -> environment
                .getPropertySources()
                .addLast(
                        new MapPropertySource("cebDefaults", Map.of("spring.mustache.check-template-location", false)));
    }
}
