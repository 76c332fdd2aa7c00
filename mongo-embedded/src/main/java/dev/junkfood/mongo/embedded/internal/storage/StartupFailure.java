package dev.junkfood.mongo.embedded.internal.storage;

import org.jspecify.annotations.Nullable;

/** The server cannot start. The API reports it as an {@code EmbeddedMongoException}, with this message and cause. */
public final class StartupFailure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public StartupFailure(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
