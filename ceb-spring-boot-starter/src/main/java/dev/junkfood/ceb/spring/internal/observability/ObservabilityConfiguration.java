package dev.junkfood.ceb.spring.internal.observability;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.metrics.BusMetrics;
import dev.junkfood.ceb.spring.BusCustomizer;
import dev.junkfood.ceb.tracing.Tracing;
import io.micrometer.core.instrument.binder.MeterBinder;
import io.micrometer.tracing.Tracer;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnSingleCandidate;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Joins the bus to Actuator and Micrometer, where the application has them. */
@Configuration(proxyBeanMethods = false)
public final class ObservabilityConfiguration {
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnSingleCandidate(Bus.class)
    @ConditionalOnMissingBean(name = BusHealthIndicator.NAME)
    @Import(BusHealthIndicator.Registrar.class)
    static final class WithHealth {}

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(MeterBinder.class)
    @ConditionalOnSingleCandidate(Bus.class)
    static final class WithMetrics {
        @Bean
        @ConditionalOnMissingBean
        BusMetrics cebMetrics(Bus bus) {
            return new BusMetrics(bus);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(Tracer.class)
    @ConditionalOnMissingBean(Tracing.class)
    static final class WithTracing {
        @Bean
        @Order(Ordered.HIGHEST_PRECEDENCE)
        BusCustomizer cebTracing(ObjectProvider<Tracer> tracers) {
            return builder -> tracers.ifAvailable(tracer -> {
                if (!Tracer.NOOP.equals(tracer)) {
                    builder.tracing(new MicrometerTracing(tracer));
                }
            });
        }
    }
}
