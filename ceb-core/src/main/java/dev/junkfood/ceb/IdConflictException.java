package dev.junkfood.ceb;

/** A caller's id is on record with another type or other data. The new message was not saved. */
public final class IdConflictException extends BusException {
    private static final long serialVersionUID = 1L;

    IdConflictException(String id) {
        super("The id \"" + id + "\" is on record with other data. Use a new id for a new request.", null);
    }
}
