package dev.junkfood.mongo.embedded;

import org.jspecify.annotations.Nullable;

/** The embedded server could not start. The message is one line that names the cause and the remedy. */
public final class EmbeddedMongoException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    EmbeddedMongoException(String message, @Nullable Throwable cause) {
        super(message.replaceAll("\\R", " "), cause);
    }
}
