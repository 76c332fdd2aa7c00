package dev.junkfood.ceb.internal.binding.input;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Nests the keys of a flat parameter map, such as {@code tags[]}, {@code address[zip]} and {@code lines[0].sku}. */
public final class FlatKeys {
    private static final Pattern STEP = Pattern.compile("\\[([^\\[\\]]++)]|\\.([^\\[\\].]++)");

    private FlatKeys() {}

    /** A map made here, as opposed to one of the caller's, which must not be changed. */
    private record Branch(Map<String, @Nullable Object> entries) {}

    public static Map<String, ?> nest(Map<String, ?> params, InputPath root) {
        boolean flat = false;
        for (Object key : params.keySet()) {
            flat |= key instanceof String name && firstStep(name) > 0;
        }
        if (!flat) {
            return params;
        }
        Branch top = new Branch(new LinkedHashMap<>());
        for (Map.Entry<?, ?> entry : params.entrySet()) {
            String key = String.valueOf(entry.getKey());
            List<String> steps = steps(key);
            Object value = entry.getValue();
            if (steps.size() > root.room() + 1) {
                root.reject(steps.get(0), "is nested too deeply");
            } else if (!put(top, steps, value)) {
                root.reject(steps.get(0), "was sent in two forms; send it once");
            }
        }
        return plain(top);
    }

    private static int firstStep(String key) {
        int bracket = key.indexOf('[');
        int dot = key.indexOf('.');
        return bracket < 0 || dot < 0 ? Math.max(bracket, dot) : Math.min(bracket, dot);
    }

    /** A key that is not a well-formed path is one step, and so is reported as unknown. */
    private static List<String> steps(String key) {
        String path = key.endsWith("[]") ? key.substring(0, key.length() - 2) : key;
        int at = firstStep(path);
        if (at <= 0) {
            return List.of(path.isEmpty() ? key : path);
        }
        List<String> steps = new ArrayList<>(List.of(path.substring(0, at)));
        Matcher step = STEP.matcher(path);
        while (at < path.length()) {
            if (!step.region(at, path.length()).lookingAt()) {
                return List.of(key);
            }
            steps.add(step.group(1) != null ? step.group(1) : step.group(2));
            at = step.end();
        }
        return steps;
    }

    private static boolean put(Branch top, List<String> steps, @Nullable Object value) {
        Branch branch = top;
        for (String step : steps.subList(0, steps.size() - 1)) {
            if (!(branch.entries().computeIfAbsent(step, unused -> new Branch(new LinkedHashMap<>()))
                    instanceof Branch next)) {
                return false;
            }
            branch = next;
        }
        return branch.entries().putIfAbsent(steps.get(steps.size() - 1), value) == null;
    }

    private static Map<String, ?> plain(Branch branch) {
        branch.entries().replaceAll((key, value) -> value instanceof Branch inner ? plain(inner) : value);
        return branch.entries();
    }
}
