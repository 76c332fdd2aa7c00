package dev.junkfood.ceb.spring.internal.observability;

import static java.util.Objects.requireNonNullElse;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.Health;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotationMetadata;
import org.springframework.util.ClassUtils;

/** Reports the bus's health to Actuator. It is a proxy because Spring Boot 3 and 4 have the interface in different packages. */
final class BusHealthIndicator implements InvocationHandler {
    static final String NAME = "cebHealthIndicator";
    private static final List<String> INTERFACES = List.of(
            "org.springframework.boot.health.contributor.HealthIndicator",
            "org.springframework.boot.actuate.health.HealthIndicator");

    private final Bus bus;

    private BusHealthIndicator(Bus bus) {
        this.bus = bus;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
        if (method.isDefault()) {
            return InvocationHandler.invokeDefault(proxy, method, arguments);
        }
        return switch (method.getName()) {
            case "equals" ->
                Proxy.isProxyClass(requireNonNullElse(arguments[0], this).getClass())
                        && equals(Proxy.getInvocationHandler(arguments[0]));
            case "hashCode" -> hashCode();
            case "toString" -> NAME;
            default -> report(method.getReturnType());
        };
    }

    /** Stuck work is a detail and leaves it up, since restarting the application would not mend it. */
    private Object report(Class<?> bootHealth) throws ReflectiveOperationException {
        Health health = bus.health();
        Map<String, Object> details = new LinkedHashMap<>();
        if (health.isUp()) {
            details.put("queued", health.queued());
            details.put("deadLetters", health.deadLetters());
        }
        details.put("problems", health.problems());
        Object builder = bootHealth.getMethod(health.isUp() ? "up" : "down").invoke(null);
        builder.getClass().getMethod("withDetails", Map.class).invoke(builder, details);
        return builder.getClass().getMethod("build").invoke(builder);
    }

    static final class Registrar implements ImportBeanDefinitionRegistrar {
        private final BeanFactory beans;
        private final Environment environment;
        private final ClassLoader loader;

        Registrar(BeanFactory beans, Environment environment, ClassLoader loader) {
            this.beans = beans;
            this.environment = environment;
            this.loader = loader;
        }

        @Override
        public void registerBeanDefinitions(AnnotationMetadata importing, BeanDefinitionRegistry registry) {
            boolean byDefault = environment.getProperty("management.health.defaults.enabled", Boolean.class, true);
            if (environment.getProperty("management.health.ceb.enabled", Boolean.class, byDefault)) {
                INTERFACES.stream()
                        .filter(name -> ClassUtils.isPresent(name, loader))
                        .findFirst()
                        .ifPresent(name -> registry.registerBeanDefinition(
                                NAME, definition(ClassUtils.resolveClassName(name, loader))));
            }
        }

        private <T> BeanDefinition definition(Class<T> indicator) {
            return new RootBeanDefinition(
                    indicator,
                    () -> indicator.cast(Proxy.newProxyInstance(
                            loader, new Class<?>[] {indicator}, new BusHealthIndicator(beans.getBean(Bus.class)))));
        }
    }
}
