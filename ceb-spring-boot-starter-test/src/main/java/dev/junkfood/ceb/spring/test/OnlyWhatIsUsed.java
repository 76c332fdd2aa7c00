package dev.junkfood.ceb.spring.test;

import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.Interceptor;
import java.util.List;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.CommandLineRunner;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.AnnotationConfigUtils;

/** Keeps a bean from being made until something asks for it, and takes out what would run by itself. */
final class OnlyWhatIsUsed implements BeanFactoryPostProcessor {
    @Override
    public void postProcessBeanFactory(ConfigurableListableBeanFactory beans) {
        BeanDefinitionRegistry registry = (BeanDefinitionRegistry) beans;
        for (Class<?> type : List.of(ApplicationRunner.class, CommandLineRunner.class, ApplicationListener.class)) {
            for (String name : beans.getBeanNamesForType(type, true, false)) {
                if (registry.containsBeanDefinition(name) && !isPartOfTheBus(name, beans)) {
                    registry.removeBeanDefinition(name);
                }
            }
        }
        // This one turns @EventListener methods into listeners, once it is made with the other singletons.
        registry.removeBeanDefinition(AnnotationConfigUtils.EVENT_LISTENER_PROCESSOR_BEAN_NAME);
        for (String name : beans.getBeanDefinitionNames()) {
            beans.getBeanDefinition(name).setLazyInit(true);
        }
    }

    private static boolean isPartOfTheBus(String name, ConfigurableListableBeanFactory beans) {
        Class<?> type = beans.getType(name, false);
        return type != null
                && (CommandHandler.class.isAssignableFrom(type) || Interceptor.class.isAssignableFrom(type));
    }
}
