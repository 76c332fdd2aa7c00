package dev.junkfood.ceb;

/** The first send with this caller's id has not finished. Send it again later to get its outcome. */
public final class StillRunningException extends BusException {
    private static final long serialVersionUID = 1L;

    StillRunningException(String id) {
        super(
                "The first send with the id \"" + id + "\" is still running. Send it again shortly for its outcome.",
                null);
    }
}
