package dev.junkfood.ceb.spring.internal.settings;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.core.env.ConfigurableEnvironment;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.core.env.PropertySource;
import org.springframework.core.env.SystemEnvironmentPropertySource;

/** Refuses a {@code ceb.*} property that nothing reads. Unlike Spring Boot's own check, it never prints a value, which may be a key. */
final class PropertyNames {
    private static final int NEAR_MISS = 2;

    private PropertyNames() {}

    static List<String> all() {
        return below("ceb", BusProperties.class).toList();
    }

    static void check(ConfigurableEnvironment environment) {
        List<String> known = all();
        for (PropertySource<?> source : environment.getPropertySources()) {
            if (source instanceof EnumerablePropertySource<?> listed) {
                for (String name : listed.getPropertyNames()) {
                    check(name, source instanceof SystemEnvironmentPropertySource, known);
                }
            }
        }
    }

    private static void check(String name, boolean variable, List<String> known) {
        if (!name.toLowerCase(Locale.ROOT).matches(variable ? "ceb[._].*" : "ceb\\..*")) {
            return;
        }
        String given = letters(name.replaceFirst(variable ? "_\\d+_?$" : "(\\[\\d+]|\\.\\d+)$", ""), variable);
        String nearest =
                Collections.min(known, Comparator.comparingInt(each -> distance(given, letters(each, variable))));
        int distance = distance(given, letters(nearest, variable));
        // The application and its platform have variables of their own, such as CEB_SERVICE_HOST on Kubernetes.
        if (distance == 0 || (variable && distance > NEAR_MISS)) {
            return;
        }
        if (name.matches("ceb\\.(mongo(db)?\\.)?(uri|url|host|port|username|password)")) {
            throw new SetupException(
                    "There is no property " + name + ".",
                    "The bus uses the application's MongoDB. Set spring.mongodb.uri, or on Spring Boot 3 spring.data.mongodb.uri.");
        }
        // YAML gives a heading with nothing under it as a property.
        if (known.stream().anyMatch(each -> each.startsWith(name + "."))) {
            throw new SetupException(
                    name + " is a group of properties, and takes no value.",
                    "Remove it, or set one of: "
                            + String.join(
                                    ", ",
                                    known.stream()
                                            .filter(each -> each.startsWith(name + "."))
                                            .toList()) + ".");
        }
        throw new SetupException(
                "There is no property " + name + ".",
                distance <= given.length() / 3
                        ? "Did you mean " + nearest + "? Correct the name, or remove it."
                        : "Remove it, or use one of: " + String.join(", ", known) + ".");
    }

    /** What is left of a name under Spring Boot's relaxed binding. In a variable, an underscore stands for a dot or a dash. */
    private static String letters(String name, boolean variable) {
        return name.toLowerCase(Locale.ROOT).replaceAll(variable ? "[-_.]" : "[-_]", "");
    }

    private static Stream<String> below(String prefix, Class<?> group) {
        return Arrays.stream(group.getRecordComponents()).flatMap(component -> {
            String name = prefix + "."
                    + component.getName().replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
            return component.getType().isRecord() ? below(name, component.getType()) : Stream.of(name);
        });
    }

    /** Levenshtein's distance. */
    private static int distance(String one, String other) {
        int[] row = IntStream.rangeClosed(0, other.length()).toArray();
        for (int i = 1; i <= one.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= other.length(); j++) {
                int replaced = diagonal + (one.charAt(i - 1) == other.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[other.length()];
    }
}
