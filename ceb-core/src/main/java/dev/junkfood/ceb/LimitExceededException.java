package dev.junkfood.ceb;

/** A message is past one of the {@link Limits}. It was not saved. */
public final class LimitExceededException extends BusException {
    private static final long serialVersionUID = 1L;

    LimitExceededException(String message) {
        super(message, null);
    }
}
