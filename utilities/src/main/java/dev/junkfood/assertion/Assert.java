package dev.junkfood.assertion;

import java.util.function.BooleanSupplier;

/** Checks that are always on. An exception from a lambda reaches the caller unchanged. */
public final class Assert {
    private static final String NO_MESSAGE = "Assertion failed";

    private Assert() {}

    /**
     * Checks a condition.
     *
     * @throws AssertionFailedError if the condition is false
     */
    public static void that(boolean condition) {
        that(NO_MESSAGE, condition);
    }

    /**
     * Checks a condition, with a message for its failure.
     *
     * @throws AssertionFailedError if the condition is false
     */
    public static void that(String message, boolean condition) {
        if (!condition) {
            throw new AssertionFailedError(message);
        }
    }

    /**
     * Calls the condition once.
     *
     * @throws AssertionFailedError if the condition is false
     */
    public static void that(BooleanSupplier condition) {
        that(NO_MESSAGE, condition);
    }

    /**
     * Calls the condition once, with a message for its failure.
     *
     * @throws AssertionFailedError if the condition is false
     */
    public static void that(String message, BooleanSupplier condition) {
        that(message, condition.getAsBoolean());
    }
}
