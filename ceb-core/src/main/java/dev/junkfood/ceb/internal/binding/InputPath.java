package dev.junkfood.ceb.internal.binding;

import dev.junkfood.ceb.binding.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a value sits in one caller's parameters, in the caller's spelling, and whether it could be converted. */
final class InputPath {
    private final @Nullable InputPath parent;
    private final String step;
    private final int room;
    private final boolean sensitive;
    private final List<Violation> violations;
    private @Nullable Map<Object, InputPath> children;
    private boolean failed;

    private InputPath(
            @Nullable InputPath parent, String step, int room, boolean sensitive, List<Violation> violations) {
        this.parent = parent;
        this.step = step;
        this.room = room;
        this.sensitive = sensitive;
        this.violations = violations;
    }

    static InputPath root(int maxDepth) {
        return new InputPath(null, "", maxDepth, false, new ArrayList<>());
    }

    InputPath field(Property property, String spelling) {
        return add(property.javaName(), spelling, property.sensitive());
    }

    /** Adds a list's or map's element: {@code key} is its index or key in the message, {@code spelling} the caller's. */
    InputPath element(Object key, Object spelling) {
        return add(key, "[" + spelling + "]", false);
    }

    private InputPath add(Object key, String spelling, boolean marked) {
        if (children == null) {
            children = new HashMap<>();
        }
        InputPath child = new InputPath(this, spelling, room - 1, sensitive || marked, violations);
        children.put(key, child);
        return child;
    }

    @Nullable
    InputPath child(Object key) {
        return children == null ? null : children.get(key);
    }

    /** Converts the value that was sent here. Null if it was blank or has failed. */
    @Nullable
    Object bind(Codec codec, @Nullable Object sent) {
        Object value = sent instanceof String[] values && values.length == 1 ? values[0] : sent;
        try {
            return value == null ? null : codec.bind(value, this);
        } catch (ConversionException unfit) {
            failed = true;
            reject(unfit.path(), unfit.reason());
            return null;
        }
    }

    void fail(String reason) {
        failed = true;
        reject("", reason);
    }

    /** Keeps constraints from being reported here, because the value is a stand-in. */
    void silence() {
        failed = true;
    }

    /** Reports a parameter below this place that has no place of its own. */
    void reject(String spelling, String reason) {
        violations.add(new Violation(Names.printable(sensitive ? path() : Names.join(path(), spelling)), reason));
    }

    private String path() {
        if (parent == null) {
            return "";
        }
        return parent.sensitive ? parent.path() : Names.join(parent.path(), step);
    }

    String step() {
        return step;
    }

    int room() {
        return room;
    }

    boolean isRoot() {
        return parent == null;
    }

    boolean isSensitive() {
        return sensitive;
    }

    boolean hasFailed() {
        return failed;
    }

    boolean hasFailedChild() {
        return children != null && children.values().stream().anyMatch(InputPath::hasFailed);
    }

    /** Returns the violations of the whole request so far. */
    List<Violation> violations() {
        return violations;
    }
}
