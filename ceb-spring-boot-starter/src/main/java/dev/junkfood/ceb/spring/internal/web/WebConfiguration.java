package dev.junkfood.ceb.spring.internal.web;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.spring.BusCustomizer;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.web.servlet.DispatcherServlet;

/** What every servlet application gets: origins, correlation ids and statuses. */
@Configuration(proxyBeanMethods = false)
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@Import({ServletsConfiguration.class, FiltersConfiguration.class})
public final class WebConfiguration {
    /** It is the outermost interceptor, so that the application's own see who is asking. */
    @Bean
    @Order(Ordered.HIGHEST_PRECEDENCE)
    @ConditionalOnMissingBean(name = "cebRequestOptions")
    BusCustomizer cebRequestOptions() {
        return builder -> builder.interceptCommands(
                        Command.class, (command, options, next) -> next.execute(command, RequestOptions.fill(options)))
                .interceptEvents((event, options, next) -> next.execute(event, RequestOptions.fill(options)));
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(DispatcherServlet.class)
    static final class Mvc {
        @Bean
        @ConditionalOnMissingBean(name = "cebExceptionResolver")
        BusExceptionResolver cebExceptionResolver(ApplicationContext context) {
            return new BusExceptionResolver(context);
        }

        @Bean
        @ConditionalOnMissingBean(name = "cebResponseAdvice")
        BusResponseAdvice cebResponseAdvice() {
            return new BusResponseAdvice();
        }
    }
}
