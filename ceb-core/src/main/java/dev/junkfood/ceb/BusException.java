package dev.junkfood.ceb;

import org.jspecify.annotations.Nullable;

/** The bus's own word on a send that gave no outcome. The subclass says whether anything was recorded. */
public abstract class BusException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    BusException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
