package dev.junkfood.ceb.spring.internal.web;

import dev.junkfood.ceb.spring.internal.settings.BusProperties;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import dev.junkfood.ceb.web.BusErrors;
import dev.junkfood.web.CrossSiteCheck;
import dev.junkfood.web.ErrorHandler;
import dev.junkfood.web.RequestId;
import dev.junkfood.web.TransientSession;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import java.util.EnumSet;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The filters that properties turn on. They run in this order, before Spring Security's. */
@Configuration(proxyBeanMethods = false)
final class FiltersConfiguration {
    static final int FIRST = -200;

    @Bean
    @WhenOn("ceb.filters.request-id")
    @ConditionalOnMissingBean(value = RequestId.class, parameterizedContainer = FilterRegistrationBean.class)
    FilterRegistrationBean<RequestId> cebRequestId() {
        return registered(new RequestId(), FIRST);
    }

    @Bean
    @WhenOn("ceb.filters.error-handler")
    @ConditionalOnMissingBean(value = ErrorHandler.class, parameterizedContainer = FilterRegistrationBean.class)
    FilterRegistrationBean<ErrorHandler> cebErrorHandler(BusProperties properties) {
        return registered(
                ErrorHandler.builder()
                        .problemDetails(properties.filters().problemDetails())
                        .build(),
                FIRST + 1);
    }

    @Bean
    @WhenOn("ceb.filters.error-handler")
    @ConditionalOnMissingBean(value = BusErrors.class, parameterizedContainer = FilterRegistrationBean.class)
    FilterRegistrationBean<BusErrors> cebBusErrors() {
        return registered(new BusErrors(), FIRST + 2);
    }

    @Bean
    @WhenOn("ceb.filters.cross-site-check")
    @ConditionalOnMissingBean(value = CrossSiteCheck.class, parameterizedContainer = FilterRegistrationBean.class)
    FilterRegistrationBean<CrossSiteCheck> cebCrossSiteCheck(BusProperties properties) {
        return registered(crossSiteCheck(properties), FIRST + 3);
    }

    @Bean
    @WhenOn("ceb.filters.transient-session")
    @ConditionalOnMissingBean(value = TransientSession.class, parameterizedContainer = FilterRegistrationBean.class)
    FilterRegistrationBean<TransientSession> cebTransientSession() {
        return registered(new TransientSession(), FIRST + 4);
    }

    static CrossSiteCheck crossSiteCheck(BusProperties properties) {
        return SetupException.naming(
                "ceb.trusted-origins",
                () -> CrossSiteCheck.trusting(properties.trustedOrigins().toArray(String[]::new)));
    }

    static <F extends Filter> FilterRegistrationBean<F> registered(F filter, int order) {
        FilterRegistrationBean<F> registration = new FilterRegistrationBean<>(filter);
        registration.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
        registration.setOrder(order);
        return registration;
    }
}
