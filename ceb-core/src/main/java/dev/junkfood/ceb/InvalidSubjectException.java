package dev.junkfood.ceb;

/** A command's subject is blank or too long, or it has none and a version is expected. Nothing was saved. */
public final class InvalidSubjectException extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    InvalidSubjectException(String message) {
        super(message);
    }
}
