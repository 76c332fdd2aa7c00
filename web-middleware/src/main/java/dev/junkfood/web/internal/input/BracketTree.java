package dev.junkfood.web.internal.input;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Builds nested maps and lists from names such as {@code widget[tags][]}, by Rack's rules. */
final class BracketTree {
    private static final class Branch {
        final Map<String, Object> children = new LinkedHashMap<>();
    }

    private static final class Items {
        final List<Object> values = new ArrayList<>();
    }

    private final InputLimits limits;
    private final Branch root = new Branch();

    BracketTree(InputLimits limits) {
        this.limits = limits;
    }

    void add(String name, Object value) {
        if (!name.isEmpty()) {
            List<String> path = split(name);
            put(root, path, 0, value);
        }
    }

    Map<String, @Nullable Object> toMap() {
        return toMap(root);
    }

    /** A name that is not a word followed by whole brackets is one plain key. */
    private List<String> split(String name) {
        int at = name.indexOf('[');
        if (at <= 0 || !name.endsWith("]")) {
            return List.of(name);
        }
        List<String> path = new ArrayList<>(List.of(name.substring(0, at)));
        while (at < name.length()) {
            if (name.charAt(at) != '[') {
                return List.of(name);
            }
            int close = name.indexOf(']', at);
            path.add(name.substring(at + 1, close));
            limits.checkDepth(path.size());
            at = close + 1;
        }
        return path;
    }

    private static void put(Branch branch, List<String> path, int index, Object value) {
        String key = path.get(index);
        Object present = branch.children.get(key);
        boolean last = index == path.size() - 1;
        if (!last && !path.get(index + 1).isEmpty()) {
            if (!(branch.children.computeIfAbsent(key, absent -> new Branch()) instanceof Branch child)) {
                throw conflict(path, index, present instanceof Items);
            }
            put(child, path, index + 1, value);
        } else if (present instanceof Branch) {
            throw conflict(path, index, !last);
        } else if (last && present == null) {
            branch.children.put(key, value);
        } else {
            Items items = present instanceof Items list ? list : new Items();
            if (present != null && !(present instanceof Items)) {
                items.values.add(present);
            }
            branch.children.put(key, items);
            append(items, path, index + 2, value);
        }
    }

    private static void append(Items items, List<String> path, int index, Object value) {
        if (index >= path.size()) {
            items.values.add(value);
        } else if (path.get(index).isEmpty()) {
            Items inner = new Items();
            items.values.add(inner);
            append(inner, path, index + 1, value);
        } else if (!items.values.isEmpty()
                && items.values.get(items.values.size() - 1) instanceof Branch open
                && !has(open, path, index)) {
            put(open, path, index, value);
        } else {
            // A key that the last object already has starts the next object.
            Branch next = new Branch();
            items.values.add(next);
            put(next, path, index, value);
        }
    }

    private static boolean has(Branch branch, List<String> path, int index) {
        Object node = branch;
        for (String key : path.subList(index, path.size())) {
            node = node instanceof Branch parent ? parent.children.get(key) : null;
        }
        return node != null;
    }

    private static BadInput conflict(List<String> path, int index, boolean list) {
        String name = path.get(0)
                + path.subList(1, index + 1).stream()
                        .map(key -> "[" + key + "]")
                        .collect(Collectors.joining());
        return BadInput.malformed("The parameter " + BadInput.quote(name) + " is used as both a "
                + (list ? "list" : "value") + " and a map. Use one form.");
    }

    private static Map<String, @Nullable Object> toMap(Branch branch) {
        Map<String, @Nullable Object> map = new LinkedHashMap<>();
        branch.children.forEach((key, child) -> map.put(key, toValue(child)));
        return Collections.unmodifiableMap(map);
    }

    private static Object toValue(Object node) {
        if (node instanceof Items items) {
            return items.values.stream().map(BracketTree::toValue).toList();
        }
        return node instanceof Branch branch ? toMap(branch) : node;
    }
}
