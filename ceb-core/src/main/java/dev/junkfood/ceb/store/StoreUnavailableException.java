package dev.junkfood.ceb.store;

import org.jspecify.annotations.Nullable;

/** The store cannot be reached, or did not answer in time. The bus goes on by itself once it is back. */
public class StoreUnavailableException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** Makes one whose message names the store and the cause. */
    public StoreUnavailableException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
