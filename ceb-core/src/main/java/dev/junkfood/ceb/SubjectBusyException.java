package dev.junkfood.ceb;

import java.time.Duration;

/** Other commands held the subject for as long as a sender may wait. Nothing was saved. */
public final class SubjectBusyException extends BusException {
    private static final long serialVersionUID = 1L;

    SubjectBusyException(String subject, Duration waited) {
        super(
                "The subject \"" + subject + "\" is busy: other commands held it for " + waited.toMillis()
                        + " ms. Nothing was saved; send the command again.",
                null);
    }
}
