package dev.junkfood.ceb;

/** Other commands held the subject for as long as a sender may wait, or one of its commits is set aside. Nothing was saved. */
public final class SubjectBusyException extends BusException {
    private static final long serialVersionUID = 1L;

    SubjectBusyException(String message) {
        super(message, null);
    }
}
