package dev.junkfood.ceb;

/**
 * A business "no". Thrown from {@code perform}, it is recorded and returned to the sender as a refused outcome, and the
 * command's events are dropped. A queued command that is refused is not retried.
 */
public class Refusal extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** What a program switches on. */
    private final String code;

    /** Refuses with a code for programs, such as {@code OutOfStock}, and a message for people. */
    public Refusal(String code, String message) {
        super(message, null, false, false);
        if (code.isBlank()) {
            throw new IllegalArgumentException("A refusal's code is blank. Give it a name such as \"OutOfStock\".");
        }
        this.code = code;
    }

    /** Returns the code for programs. */
    public final String code() {
        return code;
    }
}
