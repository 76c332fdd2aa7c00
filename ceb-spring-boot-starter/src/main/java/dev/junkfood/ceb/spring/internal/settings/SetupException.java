package dev.junkfood.ceb.spring.internal.settings;

import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.FailureAnalysis;

/** Stops start-up with what is wrong and what to do about it. */
public final class SetupException extends IllegalStateException {
    private static final long serialVersionUID = 1L;

    private final String problem;
    private final String remedy;

    public SetupException(String problem, String remedy) {
        this(problem, remedy, null);
    }

    public SetupException(String problem, String remedy, @Nullable Throwable cause) {
        super(problem + " " + remedy, cause);
        this.problem = problem;
        this.remedy = remedy;
    }

    /** Hands a property's value, if it has one, to a builder, and names the property if the builder refuses it. */
    public static <T> void apply(String property, @Nullable T value, Consumer<T> setter) {
        if (value != null) {
            naming(property, () -> {
                setter.accept(value);
                return value;
            });
        }
    }

    /** Returns what is made from a property, and names the property if its value is refused. */
    public static <T> T naming(String property, Supplier<T> make) {
        try {
            return make.get();
        } catch (IllegalArgumentException refused) {
            throw new SetupException(
                    property + " is wrong: " + refused.getMessage(), "Correct " + property + ".", refused);
        }
    }

    FailureAnalysis analysis() {
        return new FailureAnalysis(problem, remedy, this);
    }
}
