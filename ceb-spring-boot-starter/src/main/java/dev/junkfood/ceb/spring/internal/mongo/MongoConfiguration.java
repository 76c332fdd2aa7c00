package dev.junkfood.ceb.spring.internal.mongo;

import static java.util.Objects.requireNonNull;

import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.Bus;
import dev.junkfood.ceb.mongo.MongoStore;
import dev.junkfood.ceb.spring.internal.settings.BusProperties;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import dev.junkfood.ceb.store.Store;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.mongo.embedded.EmbeddedMongo;
import java.nio.file.Path;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingClass;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.ConfigurationCondition;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.env.Environment;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Opens the store. Its beans are lazy, so that an application with a store or a bus of its own starts nothing that it does not use. */
@Configuration(proxyBeanMethods = false)
public final class MongoConfiguration {
    @Bean
    @Lazy
    @ConditionalOnMissingBean
    Store cebStore(BusProperties properties, ConfigurableListableBeanFactory beans, Environment environment) {
        BootMongoProperties boot = new BootMongoProperties(environment);
        boot.refuseOtherVersionsNames();
        BusProperties.Mongo own = properties.mongo();
        MongoDatabase database = SetupException.naming(
                own.database() == null ? BootMongoProperties.PREFIX + "database" : "ceb.mongo.database",
                () -> new ApplicationDatabase(beans).find(own.database(), boot));
        // The client is looked up and not injected, so Spring has to be told to close it after the store's users.
        for (String client : beans.getBeanNamesForType(MongoClient.class)) {
            beans.registerDependentBean(client, "cebStore");
        }
        MongoStore.Builder store = MongoStore.builder(database);
        SetupException.apply("ceb.mongo.collection-prefix", own.collectionPrefix(), store::collectionPrefix);
        SetupException.apply("ceb.mongo.timeout", own.timeout(), store::timeout);
        try {
            Store opened = store.open();
            LoggerFactory.getLogger(Bus.class)
                    .info("The bus keeps its log in the database \"{}\".", database.getName());
            return opened;
        } catch (StoreUnavailableException failure) {
            throw new SetupException(
                    "The bus cannot reach MongoDB. " + failure.getMessage(),
                    "Start the server, or correct " + BootMongoProperties.PREFIX
                            + "uri. To run without a server, set no URI and add the dependency dev.junkfood:mongo-embedded.",
                    failure);
        }
    }

    /** Spring Boot 4 makes a client only with a module of its own, which would break an application on version 3 if we brought it. */
    @Bean
    @Lazy
    @ConditionalOnMissingClass({
        "org.springframework.boot.mongodb.autoconfigure.MongoAutoConfiguration",
        "org.springframework.boot.autoconfigure.mongo.MongoAutoConfiguration"
    })
    @ConditionalOnMissingBean(
            value = {MongoClient.class, MongoDatabase.class},
            type = ApplicationDatabase.FACTORY)
    MongoClient cebMongoClient(ObjectProvider<MongoClientSettings> own, Environment environment) {
        return MongoClients.create(own.getIfAvailable(() -> new BootMongoProperties(environment).settings()));
    }

    /** Spring reads a nested class first, so this client takes the place of the one above and of Spring Boot's. */
    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(EmbeddedMongo.class)
    @Conditional(NoServerIsNamed.class)
    static final class Embedded {
        @Bean
        @Lazy
        @ConditionalOnMissingBean
        EmbeddedMongo cebEmbeddedMongo(BusProperties properties) {
            BusProperties.Embedded own = properties.embedded();
            try {
                Path folder = Path.of(own.folder()).toAbsolutePath();
                EmbeddedMongo server = own.inMemory()
                        ? EmbeddedMongo.inMemory(own.port())
                        : EmbeddedMongo.onFolder(folder, own.port());
                LoggerFactory.getLogger(Bus.class)
                        .info(
                                "{}uri is not set, so the application runs on the embedded server at {}, with its data in {}.",
                                BootMongoProperties.PREFIX,
                                server.uri(),
                                own.inMemory() ? "memory" : folder);
                return server;
            } catch (RuntimeException failure) {
                throw new SetupException(
                        "The embedded server cannot start. " + failure.getMessage(),
                        "Change ceb.embedded.folder or ceb.embedded.port. In a test, set ceb.embedded.in-memory=true.",
                        failure);
            }
        }

        @Bean
        @Lazy
        MongoClient cebEmbeddedMongoClient(EmbeddedMongo server) {
            return MongoClients.create(server.uri());
        }
    }

    static final class NoServerIsNamed implements ConfigurationCondition {
        @Override
        public ConfigurationPhase getConfigurationPhase() {
            return ConfigurationPhase.REGISTER_BEAN;
        }

        @Override
        public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
            return !new BootMongoProperties(context.getEnvironment()).nameAServer()
                    && !new ApplicationDatabase(requireNonNull(context.getBeanFactory())).isDescribedByABean();
        }
    }
}
