package dev.junkfood.ceb;

/** A name or a class is not registered with the bus. Nothing was saved. */
public final class UnknownTypeException extends BusException {
    private static final long serialVersionUID = 1L;

    UnknownTypeException(String message) {
        super(message, null);
    }
}
