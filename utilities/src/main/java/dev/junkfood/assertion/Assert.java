package dev.junkfood.assertion;

import java.util.function.BooleanSupplier;

/** Checks that are always on. An exception from a lambda reaches the caller unchanged. */
public final class Assert {
    private static final String NO_MESSAGE = "Assertion failed";

    private Assert() {}

    /** Throws {@link AssertionFailedError} if the condition is false. */
    public static void that(boolean condition) {
        that(NO_MESSAGE, condition);
    }

    /** Throws {@link AssertionFailedError} with the message if the condition is false. */
    public static void that(String message, boolean condition) {
        if (!condition) {
            throw new AssertionFailedError(message);
        }
    }

    /** Calls the condition once, and throws {@link AssertionFailedError} if it is false. */
    public static void that(BooleanSupplier condition) {
        that(NO_MESSAGE, condition);
    }

    /** Calls the condition once, and throws {@link AssertionFailedError} with the message if it is false. */
    public static void that(String message, BooleanSupplier condition) {
        that(message, condition.getAsBoolean());
    }
}
