package dev.junkfood.ceb.store;

import org.jspecify.annotations.Nullable;

/**
 * The store went away during a send, so the message may or may not have been recorded. Send it again with {@link #id()}
 * as the caller's id: it then has one effect at most, and you learn which.
 */
public final class FateUnknownException extends StoreUnavailableException {
    private static final long serialVersionUID = 1L;

    /** The id to send again with. */
    private final String id;

    /** Makes one for the message with this id. */
    public FateUnknownException(String id, @Nullable Throwable cause) {
        super(
                "The store did not confirm the write for \"" + id + "\", so its fate is unknown. Send it again with"
                        + " SendOptions.withId(\"" + id + "\") once the store is back.",
                cause);
        this.id = id;
    }

    /** Returns the id to send again with. */
    public String id() {
        return id;
    }
}
