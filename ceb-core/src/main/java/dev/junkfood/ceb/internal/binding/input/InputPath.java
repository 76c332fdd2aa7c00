package dev.junkfood.ceb.internal.binding.input;

import dev.junkfood.ceb.binding.Violation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Where a value sits in one caller's parameters, in the caller's spelling, and whether it could be converted. */
public final class InputPath {
    private final @Nullable InputPath parent;
    private final String step;
    private final int room;
    private final boolean sensitive;
    private final List<Violation> violations;
    private @Nullable Map<Object, InputPath> children;
    private boolean failed;
    private List<@Nullable Object> rejected = List.of();

    private InputPath(
            @Nullable InputPath parent, String step, int room, boolean sensitive, List<Violation> violations) {
        this.parent = parent;
        this.step = step;
        this.room = room;
        this.sensitive = sensitive;
        this.violations = violations;
    }

    public static InputPath root(int maxDepth) {
        return new InputPath(null, "", maxDepth, false, new ArrayList<>());
    }

    public InputPath field(String javaName, String spelling, boolean marked) {
        return add(javaName, spelling, marked);
    }

    /** Adds a list's or map's element: {@code key} is its index or key in the message, {@code spelling} the caller's. */
    public InputPath element(Object key, Object spelling) {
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
    public InputPath child(Object key) {
        return children == null ? null : children.get(key);
    }

    public void fail(ConversionException failure) {
        failed = true;
        reject(failure.path(), failure.reason());
    }

    public void fail(String reason) {
        failed = true;
        reject("", reason);
    }

    /** Keeps constraints from being reported here, because the value is a stand-in. */
    public void silence() {
        failed = true;
    }

    /** Keeps the values, one for each property, from which the object here could not be constructed. */
    public void keepRejected(List<@Nullable Object> values) {
        rejected = values;
    }

    /** Returns those values, or none if the object was constructed. */
    public List<@Nullable Object> rejected() {
        return rejected;
    }

    /** Reports a parameter below this place that has no place of its own. */
    public void reject(String spelling, String reason) {
        violations.add(new Violation(Names.printable(sensitive ? path() : Names.join(path(), spelling)), reason));
    }

    private String path() {
        if (parent == null) {
            return "";
        }
        return parent.sensitive ? parent.path() : Names.join(parent.path(), step);
    }

    public String step() {
        return step;
    }

    public int room() {
        return room;
    }

    public boolean isRoot() {
        return parent == null;
    }

    public boolean isSensitive() {
        return sensitive;
    }

    public boolean hasFailed() {
        return failed;
    }

    public boolean hasFailedChild() {
        return children != null && children.values().stream().anyMatch(InputPath::hasFailed);
    }

    /** Returns the violations of the whole request so far. */
    public List<Violation> violations() {
        return violations;
    }
}
