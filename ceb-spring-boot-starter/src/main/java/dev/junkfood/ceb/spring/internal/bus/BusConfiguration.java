package dev.junkfood.ceb.spring.internal.bus;

import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.BusBuilder;
import dev.junkfood.ceb.CommandHandler;
import dev.junkfood.ceb.CommandObserver;
import dev.junkfood.ceb.audit.SigningKeys;
import dev.junkfood.ceb.spring.BusCustomizer;
import dev.junkfood.ceb.spring.internal.settings.BuilderSettings;
import dev.junkfood.ceb.spring.internal.settings.BusProperties;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import dev.junkfood.ceb.store.InMemoryStore;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.tracing.Tracing;
import java.util.List;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** Builds the bus. */
@Configuration(proxyBeanMethods = false)
public final class BusConfiguration {
    private static final String BUS = "cebBus";

    @Bean(BUS)
    @ConditionalOnMissingBean
    Bus bus(BusProperties properties, ConfigurableListableBeanFactory beans, Store store) {
        BusBuilder builder = Bus.builder(store).workersPaused();
        BuilderSettings.ofNode(properties, builder);
        beans.getBeanProvider(SigningKeys.class).ifAvailable(builder::signingKeys);
        beans.getBeanProvider(Tracing.class).ifAvailable(builder::tracing);
        List<CommandObserver> observers =
                beans.getBeanProvider(CommandObserver.class).orderedStream().toList();
        beans.getBeanProvider(BusCustomizer.class).orderedStream().forEach(each -> each.customize(builder));
        delay(properties.delay(), builder);
        Bus bus = build(builder);
        observers.forEach(bus::observe);
        // Closing the bus waits for running commands, so it has to come before their handlers are destroyed.
        for (String handler : beans.getBeanNamesForType(CommandHandler.class)) {
            beans.registerDependentBean(handler, BUS);
        }
        return bus;
    }

    @Bean
    BusLifecycle cebLifecycle(BusProperties properties, ConfigurableApplicationContext context) {
        boolean ownsWorkers = context.containsLocalBean(BUS);
        if (!ownsWorkers && (properties.signingKeys() != null || properties.encryptionKey() != null)) {
            LoggerFactory.getLogger(Bus.class)
                    .warn(
                            "The application has its own Bus bean, so the starter gives it neither ceb.signing-keys nor ceb.encryption-key. Set the keys on its builder, or replace the bean with a BusCustomizer.");
        }
        return new BusLifecycle(context, ownsWorkers, properties.workersPaused());
    }

    private static void delay(List<String> commands, BusBuilder builder) {
        if (!commands.isEmpty()) {
            // Only a bus knows the names of its commands.
            try (Bus names =
                    build(Bus.builder(new InMemoryStore()).registerFrom(builder).steppedByHand())) {
                commands.forEach(name -> builder.delay(BuilderSettings.command(names, "ceb.delay", name)));
            }
        }
    }

    private static Bus build(BusBuilder builder) {
        try {
            return builder.build();
        } catch (IllegalArgumentException | IllegalStateException failure) {
            throw new SetupException(
                    "The bus cannot be built. " + failure.getMessage(),
                    "With the starter, a handler is a CommandHandler bean, an upcaster is an Upcaster bean, the keys are ceb.signing-keys and ceb.encryption-key, and a BusCustomizer bean makes any other call on the builder.",
                    failure);
        }
    }
}
