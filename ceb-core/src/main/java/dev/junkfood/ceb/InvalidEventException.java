package dev.junkfood.ceb;

import dev.junkfood.ceb.binding.Violation;
import java.util.List;
import java.util.stream.Collectors;

/** An event could not be bound, or broke a constraint. It was not saved. */
public final class InvalidEventException extends BusException {
    private static final long serialVersionUID = 1L;

    /** Every violation. */
    private final transient List<Violation> violations;

    InvalidEventException(String type, List<Violation> violations) {
        super("The event " + type + " is invalid: " + describe(violations) + ".", null);
        this.violations = List.copyOf(violations);
    }

    /** Returns every violation. */
    public List<Violation> violations() {
        return violations;
    }

    static String describe(List<Violation> violations) {
        return violations.stream()
                .map(violation -> (violation.field() + " " + violation.message()).strip())
                .collect(Collectors.joining("; "));
    }
}
