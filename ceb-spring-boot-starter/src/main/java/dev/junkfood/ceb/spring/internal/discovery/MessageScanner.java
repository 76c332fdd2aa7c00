package dev.junkfood.ceb.spring.internal.discovery;

import static java.util.Objects.requireNonNull;

import dev.junkfood.ceb.Command;
import dev.junkfood.ceb.Event;
import dev.junkfood.ceb.spring.internal.settings.SetupException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.springframework.boot.autoconfigure.AutoConfigurationPackages;
import org.springframework.boot.context.TypeExcludeFilter;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.ClassPathScanningCandidateComponentProvider;
import org.springframework.core.type.filter.AssignableTypeFilter;
import org.springframework.util.ClassUtils;

/** Finds the commands and events in the application's packages, and in those of {@code ceb.packages}. */
final class MessageScanner {
    private MessageScanner() {}

    static List<Class<?>> scan(List<String> morePackages, ConfigurableApplicationContext context) {
        ClassPathScanningCandidateComponentProvider scanner = scanner(context);
        Set<String> names = new TreeSet<>();
        if (AutoConfigurationPackages.has(context.getBeanFactory())) {
            AutoConfigurationPackages.get(context.getBeanFactory())
                    .forEach(each -> names.addAll(namesIn(each, scanner)));
        }
        for (String each : morePackages) {
            List<String> found = namesIn(each, scanner);
            if (found.isEmpty()) {
                throw new SetupException(
                        "ceb.packages lists \"" + each + "\", which holds no command and no event.",
                        "Correct the package's name, or remove it.");
            }
            names.addAll(found);
        }
        return names.stream()
                .<Class<?>>map(name -> ClassUtils.resolveClassName(name, context.getClassLoader()))
                .toList();
    }

    private static ClassPathScanningCandidateComponentProvider scanner(ConfigurableApplicationContext context) {
        ClassPathScanningCandidateComponentProvider scanner =
                new ClassPathScanningCandidateComponentProvider(false, context.getEnvironment());
        scanner.setResourceLoader(context);
        scanner.addIncludeFilter(new AssignableTypeFilter(Command.class));
        scanner.addIncludeFilter(new AssignableTypeFilter(Event.class));
        // Under a test, this leaves out what is nested in test classes, as it does for components.
        TypeExcludeFilter tests = new TypeExcludeFilter();
        tests.setBeanFactory(context.getBeanFactory());
        scanner.addExcludeFilter(tests);
        return scanner;
    }

    private static List<String> namesIn(String base, ClassPathScanningCandidateComponentProvider scanner) {
        return scanner.findCandidateComponents(base).stream()
                .map(found -> requireNonNull(found.getBeanClassName()))
                .filter(name -> !name.startsWith("dev.junkfood.ceb."))
                .toList();
    }
}
