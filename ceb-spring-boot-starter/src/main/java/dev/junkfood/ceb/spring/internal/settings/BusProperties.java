package dev.junkfood.ceb.spring.internal.settings;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.BindException;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.util.ClassUtils;
import org.springframework.util.unit.DataSize;

/**
 * The {@code ceb.*} properties. Null leaves a builder's default. They are described in {@code
 * spring-configuration-metadata.json}, which a test holds to these records.
 */
public record BusProperties(
        @DefaultValue List<String> packages,
        @DefaultValue List<String> delay,
        boolean delayAll,
        @Nullable Integer workers,
        boolean workersPaused,
        boolean steppedByHand,
        @Nullable Duration lease,
        @Nullable Duration subjectWait,
        @Nullable Duration storeWait,
        @Nullable Duration outageWait,
        @Nullable Duration closeWait,
        @Nullable Integer cachedSubjects,
        @Nullable Locale locale,
        boolean ignoreUnknownParameters,
        @Nullable List<String> signingKeys,
        @Nullable String signingKeyId,
        @Nullable String adoptedAt,
        @Nullable String encryptionKey,
        @DefaultValue List<String> formerEncryptionKeys,
        @DefaultValue List<String> trustedOrigins,
        @DefaultValue Retries retries,
        @DefaultValue Sizes limits,
        @DefaultValue Mongo mongo,
        @DefaultValue Embedded embedded,
        @DefaultValue Endpoint endpoint,
        @DefaultValue Console console,
        @DefaultValue Filters filters) {

    public record Retries(
            @DefaultValue("10") int attempts,
            @DefaultValue("1s") Duration firstWait,
            @DefaultValue("10m") Duration longestWait) {}

    public record Sizes(
            @Nullable DataSize commandBytes,
            @Nullable DataSize eventBytes,
            @Nullable Integer events,
            @Nullable Integer depth) {}

    public record Mongo(
            @Nullable String database,
            @Nullable String collectionPrefix,
            @Nullable Duration timeout) {}

    public record Embedded(@DefaultValue("data") String folder, boolean inMemory, int port) {}

    public record Endpoint(
            boolean enabled,
            @DefaultValue("/commands") String path,
            @DefaultValue List<String> commands,
            @DefaultValue List<String> roles) {}

    public record Console(
            boolean enabled,
            @DefaultValue("/audit") String path,
            @Nullable String title,
            @DefaultValue List<String> roles,
            @DefaultValue List<String> changeRoles,
            @DefaultValue List<String> eraseRoles) {}

    public record Filters(
            boolean requestId,
            boolean errorHandler,
            boolean problemDetails,
            boolean crossSiteCheck,
            boolean transientSession) {}

    /** Reads them, and throws a {@link SetupException} if a name is unknown or a value is not of its type. */
    public static BusProperties read(ConfigurableEnvironment environment) {
        PropertyNames.check(environment);
        BusProperties properties = bind(environment);
        if (properties.filters.problemDetails && !properties.filters.errorHandler) {
            throw new SetupException(
                    "ceb.filters.problem-details is true, and the filter that it sets is off.",
                    "Set ceb.filters.error-handler=true. For Spring MVC's own problem details, set spring.mvc.problemdetails.enabled instead.");
        }
        return properties;
    }

    private static BusProperties bind(ConfigurableEnvironment environment) {
        try {
            return Binder.get(environment).bindOrCreate("ceb", BusProperties.class);
        } catch (BindException failure) {
            ConfigurationProperty property = failure.getProperty();
            throw new SetupException(
                    failure.getName()
                            + (property == null
                                    ? " cannot be read."
                                    : " is \"" + property.getValue() + "\", which cannot be read."),
                    "Set it to " + expected(failure.getTarget().getType().toClass()) + ".",
                    failure);
        }
    }

    private static String expected(Class<?> type) {
        return Map.<Class<?>, String>of(
                        Integer.class,
                        "a whole number",
                        Boolean.class,
                        "true or false",
                        Duration.class,
                        "a duration, such as 500ms, 10s or 5m",
                        DataSize.class,
                        "a size, such as 512KB or 4MB",
                        Locale.class,
                        "a locale, such as de-DE")
                .getOrDefault(
                        ClassUtils.resolvePrimitiveIfNecessary(type),
                        "text, or a list of texts with commas between them");
    }

    /** Leaves the keys out. */
    @Override
    public String toString() {
        return "the ceb.* properties";
    }
}
