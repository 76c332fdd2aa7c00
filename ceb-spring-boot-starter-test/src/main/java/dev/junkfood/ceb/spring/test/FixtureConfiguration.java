package dev.junkfood.ceb.spring.test;

import dev.junkfood.ceb.spring.BusCustomizer;
import dev.junkfood.ceb.test.CommandFixture;
import java.util.List;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.LifecycleProcessor;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.support.AbstractApplicationContext;

/** The beans of {@link CommandTest}. */
@Configuration(proxyBeanMethods = false)
final class FixtureConfiguration {
    @Bean
    @ConditionalOnMissingBean
    CommandFixture cebFixture(List<BusCustomizer> customizers) {
        return CommandFixture.of(builder -> customizers.forEach(each -> each.customize(builder)));
    }

    @Bean
    static BeanFactoryPostProcessor cebOnlyWhatIsUsed() {
        return new OnlyWhatIsUsed();
    }

    /** Spring's own would make and start every bean that has a lifecycle, lazy or not. */
    @Bean(AbstractApplicationContext.LIFECYCLE_PROCESSOR_BEAN_NAME)
    static LifecycleProcessor lifecycleProcessor() {
        return new StartsNothing();
    }

    private static final class StartsNothing implements LifecycleProcessor {
        private volatile boolean running;

        @Override
        public void onRefresh() {
            start();
        }

        @Override
        public void onClose() {
            stop();
        }

        @Override
        public void start() {
            running = true;
        }

        @Override
        public void stop() {
            running = false;
        }

        @Override
        public boolean isRunning() {
            return running;
        }
    }
}
