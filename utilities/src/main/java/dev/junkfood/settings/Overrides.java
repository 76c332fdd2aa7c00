package dev.junkfood.settings;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A snapshot of the environment variables and system properties, looked up by a setting's key. */
final class Overrides {
    // The shell and the JVM set these by themselves; "path" or "user.name" in a file does not mean them.
    private static final Pattern SYSTEM_VARIABLE = Pattern.compile(
            "PATH|HOME|USER|USERNAME|LOGNAME|SHELL|PWD|LANG|LANGUAGE|TERM|HOSTNAME|MAIL|OS|TMP|TEMP|TMPDIR|JAVA_.*");
    private static final Pattern SYSTEM_PROPERTY = Pattern.compile("(java|jdk|sun|os)\\..*|.*\\.separator"
            + "|(file|native|stdin|stdout|stderr)\\.encoding|user\\.(name|home|dir|language|country|timezone)");
    private static final Pattern NOT_IN_A_VARIABLE = Pattern.compile("[^A-Z0-9]");

    private final String prefix;
    private final Map<String, String> variables;
    private final Map<String, String> properties;

    Overrides(String prefix, Map<String, String> variables, Map<String, String> properties) {
        this.prefix = prefix.isEmpty() ? "" : prefix + ".";
        this.variables = Map.copyOf(variables);
        this.properties = Map.copyOf(properties);
    }

    Value.@Nullable Text property(String key) {
        String property = prefix + key;
        String text = properties.get(property);
        return text == null || SYSTEM_PROPERTY.matcher(property).matches()
                ? null
                : new Value.Text("System property " + property, text);
    }

    Value.@Nullable Text variable(String key) {
        String variable = variableFor(key);
        String text = variables.get(variable);
        return text == null || SYSTEM_VARIABLE.matcher(variable).matches()
                ? null
                : new Value.Text("Environment variable " + variable, text);
    }

    /** Returns an empty section if some override lies under the key. */
    Value.@Nullable Section sectionAt(String key) {
        String property = prefix + key + ".";
        String variable = variableFor(key) + "_";
        return Stream.concat(
                        properties.keySet().stream()
                                .filter(name -> name.startsWith(property)
                                        && !SYSTEM_PROPERTY.matcher(name).matches())
                                .map(name -> "System property " + name),
                        variables.keySet().stream()
                                .filter(name -> name.startsWith(variable)
                                        && !SYSTEM_VARIABLE.matcher(name).matches())
                                .map(name -> "Environment variable " + name))
                .findAny()
                .map(place -> new Value.Section(place, Map.of()))
                .orElse(null);
    }

    String variableFor(String key) {
        return NOT_IN_A_VARIABLE
                .matcher((prefix + key).toUpperCase(Locale.ROOT))
                .replaceAll("_");
    }
}
