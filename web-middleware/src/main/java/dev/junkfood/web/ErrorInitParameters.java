package dev.junkfood.web;

import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads {@link ErrorHandler}'s settings from {@code web.xml}. */
final class ErrorInitParameters {
    private static final String MAP = "map:";

    private ErrorInitParameters() {}

    static ErrorRules apply(FilterConfig config, ErrorRules rules) throws ServletException {
        Map<Class<?>, ErrorRules.Mapping> mappings = new HashMap<>(rules.mappings());
        boolean problemDetails = rules.problemDetails();
        boolean showExceptions = rules.showExceptions();
        for (String name : Collections.list(config.getInitParameterNames())) {
            String value = config.getInitParameter(name).strip();
            try {
                if (name.equals("problemDetails")) {
                    problemDetails = flag(value);
                } else if (name.equals("showExceptions")) {
                    showExceptions = flag(value);
                } else if (name.startsWith(MAP)) {
                    mappings.put(exceptionClass(name.substring(MAP.length()).strip()), mapping(value));
                } else {
                    throw new IllegalArgumentException(
                            "There is no such setting. Use problemDetails, showExceptions or map:<class name>.");
                }
            } catch (IllegalArgumentException e) {
                throw new ServletException("ErrorHandler's init parameter \"" + name + "\": " + e.getMessage(), e);
            }
        }
        return new ErrorRules(Map.copyOf(mappings), problemDetails, showExceptions);
    }

    private static boolean flag(String value) {
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw new IllegalArgumentException("\"" + value + "\" is neither true nor false.");
        }
        return Boolean.parseBoolean(value);
    }

    private static Class<?> exceptionClass(String name) {
        try {
            // Containers initialise a filter with the web application's loader as the thread's.
            return Class.forName(name, false, Thread.currentThread().getContextClassLoader())
                    .asSubclass(Throwable.class);
        } catch (ClassNotFoundException | ClassCastException e) {
            throw new IllegalArgumentException(
                    "No exception class has that name. Give its full name, with $ before a nested class.", e);
        }
    }

    private static ErrorRules.Mapping mapping(String value) {
        String[] fields = value.split(",", 3);
        String status = Objects.requireNonNullElse(field(fields, 0), "500");
        if (!status.matches("[0-9]{3}")) {
            throw new IllegalArgumentException(
                    "\"" + status + "\" is not a status. Write the value like \"404, NotFound, No such thing.\"");
        }
        return new ErrorRules.Mapping(Integer.parseInt(status), field(fields, 1), field(fields, 2));
    }

    private static @Nullable String field(String[] fields, int index) {
        return index < fields.length && !fields[index].isBlank() ? fields[index].strip() : null;
    }
}
