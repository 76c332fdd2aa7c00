package dev.junkfood.assertion;

/** A condition given to {@link Assert} was false. */
public final class AssertionFailedError extends AssertionError {
    private static final long serialVersionUID = 1L;

    AssertionFailedError(String message) {
        super(message);
    }
}
