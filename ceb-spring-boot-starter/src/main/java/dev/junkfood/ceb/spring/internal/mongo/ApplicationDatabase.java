package dev.junkfood.ceb.spring.internal.mongo;

import com.mongodb.ConnectionString;
import com.mongodb.MongoClientSettings;
import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoDatabase;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds the database that the application itself uses. The beans that may name it are from libraries that may be absent. */
final class ApplicationDatabase {
    static final String FACTORY = "org.springframework.data.mongodb.MongoDatabaseFactory";
    private static final String DETAILS = BootMongoProperties.PACKAGE + "MongoConnectionDetails";
    private static final String CUSTOMIZER = BootMongoProperties.PACKAGE + "MongoClientSettingsBuilderCustomizer";

    private final ConfigurableListableBeanFactory beans;

    ApplicationDatabase(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    /** Returns whether a bean of the application's may say where its server is. It makes no bean. */
    boolean isDescribedByABean() {
        return Stream.of(
                        MongoClient.class.getName(),
                        MongoDatabase.class.getName(),
                        MongoClientSettings.class.getName(),
                        FACTORY,
                        DETAILS,
                        CUSTOMIZER)
                .flatMap(name -> type(name).stream())
                .anyMatch(type ->
                        BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false).length > 0);
    }

    MongoDatabase find(@Nullable String chosen, BootMongoProperties boot) {
        if (chosen != null && beans.getBeanProvider(MongoClient.class).getIfAvailable() != null) {
            return beans.getBean(MongoClient.class).getDatabase(chosen);
        }
        MongoDatabase own = beans.getBeanProvider(MongoDatabase.class).getIfAvailable();
        if (own == null) {
            own = call(FACTORY, "getMongoDatabase", chosen == null ? new String[0] : new String[] {chosen})
                    .map(MongoDatabase.class::cast)
                    .orElse(null);
        }
        if (own == null) {
            String name = boot.database()
                    .or(() -> call(DETAILS, "getConnectionString").map(uri -> ((ConnectionString) uri).getDatabase()))
                    .orElse("test");
            return beans.getBean(MongoClient.class).getDatabase(name);
        }
        if (chosen != null && !chosen.equals(own.getName())) {
            throw new SetupException(
                    "ceb.mongo.database is \"" + chosen + "\", and there is no MongoClient bean to open it with.",
                    "Add that bean, or remove the property to use the database \"" + own.getName() + "\".");
        }
        return own;
    }

    private Optional<Object> call(String typeName, String method, String... arguments) {
        Class<?>[] parameters = Arrays.stream(arguments).map(Object::getClass).toArray(Class<?>[]::new);
        return type(typeName)
                .flatMap(type -> Optional.ofNullable(beans.getBeanProvider(type).getIfAvailable())
                        .map(bean -> ReflectionUtils.invokeMethod(
                                ClassUtils.getMethod(type, method, parameters), bean, (Object[]) arguments)));
    }

    private Optional<Class<?>> type(String name) {
        ClassLoader loader = beans.getBeanClassLoader();
        return ClassUtils.isPresent(name, loader)
                ? Optional.of(ClassUtils.resolveClassName(name, loader))
                : Optional.empty();
    }
}
