package dev.junkfood.ceb.web.internal;

import dev.junkfood.ceb.CommandFailedException;
import dev.junkfood.ceb.IdConflictException;
import dev.junkfood.ceb.InvalidSubjectException;
import dev.junkfood.ceb.LimitExceededException;
import dev.junkfood.ceb.StillRunningException;
import dev.junkfood.ceb.SubjectBusyException;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.FateUnknownException;
import dev.junkfood.ceb.store.StoreUnavailableException;
import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import jakarta.servlet.http.HttpServletResponse;
import java.util.Optional;
import java.util.function.Supplier;

/** The answers to the bus's exceptions. Their own messages are for developers, so most are not passed on. */
public final class Failures {
    private static final String FAILED_CODE = "CommandFailed";

    public static final ErrorResponse FAILED = ErrorResponse.of(
            500, FAILED_CODE, "The command failed, and none of its events was stored. The server's log has the cause.");

    private Failures() {}

    /** Returns the answer, or nothing for an exception that is a fault and must be logged. */
    public static Optional<ErrorResponse> answer(RuntimeException failure) {
        if (failure instanceof FateUnknownException fate) {
            return Optional.of(fateUnknown(fate, "Look it up before you send it again."));
        } else if (failure instanceof StoreUnavailableException) {
            return later(503, "StoreUnavailable", "The database cannot be reached. Try again shortly.", 5);
        } else if (failure instanceof SubjectBusyException) {
            return later(
                    503,
                    "SubjectBusy",
                    "Other commands keep this one's subject busy. Nothing was saved; send it again.",
                    1);
        } else if (failure instanceof StillRunningException) {
            return later(
                    409,
                    "StillRunning",
                    "The first request with this Idempotency-Key is still running. Send it again shortly for its outcome.",
                    1);
        } else if (failure instanceof CommandFailedException failed && failed.status() == CommandStatus.INTERRUPTED) {
            return Optional.of(
                    ErrorResponse.of(
                            500,
                            FAILED_CODE,
                            "The command was interrupted: the server that ran it stopped before it could commit, so none of its events was stored."
                                    + " This Idempotency-Key will always give this answer. Send the command again with a new key."));
        } else if (failure instanceof IdConflictException) {
            return Optional.of(ErrorResponse.of(
                    422,
                    "IdempotencyKeyReused",
                    "This Idempotency-Key was sent before with other data. Use a new key for a new request."));
        } else if (failure instanceof LimitExceededException) {
            return Optional.of(ErrorResponse.of(413, "ContentTooLarge", String.valueOf(failure.getMessage())));
        } else if (failure instanceof InvalidSubjectException) {
            return Optional.of(ErrorResponse.of(422, "InvalidSubject", String.valueOf(failure.getMessage())));
        }
        return Optional.empty();
    }

    /** Tells whether it is Spring Security's denial, as from a handler with {@code @PreAuthorize}. */
    public static boolean isAccessDenied(RuntimeException failure) {
        for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().equals("org.springframework.security.access.AccessDeniedException")) {
                return true;
            }
        }
        return false;
    }

    public static ErrorResponse fateUnknown(FateUnknownException fate, String remedy) {
        return ErrorResponse.of(
                        503,
                        "FateUnknown",
                        "The database went away, so the command " + fate.id() + " may or may not be on record. "
                                + remedy)
                .withHeader("Retry-After", "5");
    }

    /** Returns the answer to an {@link HttpException} or one of the bus's, and rethrows what cannot be answered. */
    public static ErrorResponse answerOrRethrow(RuntimeException failure, HttpServletResponse response) {
        if (response.isCommitted()) {
            throw failure;
        }
        return failure instanceof HttpException known
                ? known.response()
                : answer(failure).orElseThrow(() -> failure);
    }

    /** Runs a call of the bus whose errors say what the caller or an operator has to do. */
    public static <T> T answering(Supplier<T> call) {
        try {
            return call.get();
        } catch (IllegalArgumentException e) {
            throw new HttpException(400, "BadRequest", String.valueOf(e.getMessage()));
        } catch (IllegalStateException e) {
            throw new HttpException(409, "Conflict", String.valueOf(e.getMessage()));
        }
    }

    private static Optional<ErrorResponse> later(int status, String code, String message, int seconds) {
        return Optional.of(
                ErrorResponse.of(status, code, message).withHeader("Retry-After", Integer.toString(seconds)));
    }
}
