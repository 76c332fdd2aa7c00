package dev.junkfood.ceb.internal.document;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads and changes the member of a document that a JSON Pointer (RFC 6901) names. A change returns a copy. */
public final class Pointers {
    private Pointers() {}

    /** Returns the pointer to a member or an element of what {@code parent} points to. */
    public static String child(String parent, Object key) {
        return parent + "/" + key.toString().replace("~", "~0").replace("/", "~1");
    }

    /** Returns whether the member is there, even if it is null. */
    public static boolean has(Map<String, Object> document, String pointer) {
        List<String> steps = steps(pointer);
        return owner(document, steps) instanceof Map<?, ?> owner && owner.containsKey(last(steps));
    }

    public static @Nullable Object get(Map<String, Object> document, String pointer) {
        List<String> steps = steps(pointer);
        return owner(document, steps) instanceof Map<?, ?> owner ? owner.get(last(steps)) : null;
    }

    /** Gives each of the members this value, or with null removes them. One whose object is not there is skipped. */
    public static Map<String, Object> with(
            Map<String, Object> document, Collection<String> pointers, @Nullable Object value) {
        Map<String, Object> copy = Fields.deepCopy(document);
        for (String pointer : pointers) {
            List<String> steps = steps(pointer);
            Map<String, Object> owner = Fields.asDocument(owner(copy, steps));
            if (owner != null && value == null) {
                owner.remove(last(steps));
            } else if (owner != null) {
                owner.put(last(steps), value);
            }
        }
        return requireNonNull(Fields.asDocument(frozen(copy)));
    }

    private static @Nullable Object owner(Object document, List<String> steps) {
        Object reached = steps.isEmpty() ? null : document;
        for (int i = 0; i < steps.size() - 1; i++) {
            String step = steps.get(i);
            if (reached instanceof List<?> items && isIndex(step) && Integer.parseInt(step) < items.size()) {
                reached = items.get(Integer.parseInt(step));
            } else {
                reached = reached instanceof Map<?, ?> members ? members.get(step) : null;
            }
        }
        return reached;
    }

    private static boolean isIndex(String step) {
        return !step.isEmpty() && step.length() < 10 && step.chars().allMatch(c -> c >= '0' && c <= '9');
    }

    private static List<String> steps(String pointer) {
        return Arrays.stream(pointer.split("/", -1))
                .skip(1)
                .map(step -> step.replace("~1", "/").replace("~0", "~"))
                .toList();
    }

    private static String last(List<String> steps) {
        return steps.get(steps.size() - 1);
    }

    private static @Nullable Object frozen(@Nullable Object copy) {
        Map<String, Object> members = Fields.asDocument(copy);
        if (members != null) {
            members.replaceAll((name, member) -> member == null ? member : requireNonNull(frozen(member)));
            return Collections.unmodifiableMap(members);
        }
        return copy instanceof List<?> items
                ? items.stream().map(Pointers::frozen).toList()
                : copy;
    }
}
