package dev.junkfood.ceb.internal.binding;

import dev.junkfood.ceb.binding.Violation;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What came of binding parameters.
 *
 * @param <T> the message's class
 * @param message the message, filled as far as possible even when invalid; null only if its constructor refuses even
 *     placeholder values
 * @param violations everything that is wrong
 */
public record BindingResult<T>(@Nullable T message, List<Violation> violations) {
    /** Copies the violations. */
    public BindingResult {
        violations = List.copyOf(violations);
    }

    /** Returns whether there is no violation. */
    public boolean isValid() {
        return violations.isEmpty();
    }
}
