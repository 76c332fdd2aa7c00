package dev.junkfood.ceb.internal.binding.introspection;

import dev.junkfood.ceb.internal.binding.codec.ObjectCodec;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** Recognises a field that holds a service, which is not data however well it could be stored. */
final class Services {
    /** The simple names that Spring, Jakarta, Guice and Micronaut use. None of them is a dependency. */
    private static final Set<String> INJECTS = Set.of("Inject", "Autowired", "Resource", "EJB", "PersistenceContext");

    private static final Set<String> BEANS =
            Set.of("Service", "Component", "Repository", "Singleton", "ApplicationScoped", "Stateless");

    static final String REMEDY =
            "Get it in perform with context.service(...), give it to the handler's constructor, or make the field transient.";

    private Services() {}

    static boolean isInjected(FieldUse use) {
        return use.annotations().stream()
                .anyMatch(mark -> INJECTS.contains(mark.annotationType().getSimpleName()));
    }

    static boolean isService(Class<?> type, Set<Class<?>> registered) {
        // A record of settings may be both a service and data.
        boolean given = !type.isRecord()
                && registered.stream()
                        .anyMatch(service -> !Introspector.isJdk(service) && service.isAssignableFrom(type));
        return given
                || Arrays.stream(type.getAnnotations())
                        .anyMatch(mark -> BEANS.contains(mark.annotationType().getSimpleName()));
    }

    /** A class with methods, no data and no equals method would be stored as {}, and read back as some other object. */
    static boolean isOnlyBehaviour(Class<?> type, ObjectCodec codec) {
        if (!codec.properties().isEmpty() || type.isRecord()) {
            return false;
        }
        List<String> methods = Arrays.stream(type.getDeclaredMethods())
                .filter(method -> !method.isSynthetic() && !Modifier.isStatic(method.getModifiers()))
                .map(Method::getName)
                .filter(name -> !name.equals("toString"))
                .toList();
        return !methods.isEmpty() && !methods.contains("equals");
    }
}
