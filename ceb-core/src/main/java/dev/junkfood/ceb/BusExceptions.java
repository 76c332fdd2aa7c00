package dev.junkfood.ceb;

import static java.util.Objects.requireNonNullElse;

import dev.junkfood.ceb.internal.message.ApiErrors;
import dev.junkfood.ceb.store.CommandStatus;
import dev.junkfood.ceb.store.Reason;
import dev.junkfood.ceb.store.StoreUnavailableException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Gives the internal packages this package's exceptions. */
final class BusExceptions implements ApiErrors {
    @Override
    public RuntimeException unknownType(String message) {
        return new UnknownTypeException(message);
    }

    @Override
    public RuntimeException limitExceeded(String message) {
        return new LimitExceededException(message);
    }

    @Override
    public RuntimeException invalidSubject(String message) {
        return new InvalidSubjectException(message);
    }

    @Override
    public RuntimeException idConflict(String id) {
        return new IdConflictException(id);
    }

    @Override
    public RuntimeException stillRunning(String id) {
        return new StillRunningException(id);
    }

    @Override
    public RuntimeException subjectBusy(String message) {
        return new SubjectBusyException(message);
    }

    @Override
    public RuntimeException commandFailed(
            String id, CommandStatus status, @Nullable Reason error, @Nullable Throwable cause) {
        return new CommandFailedException(id, status, error, cause);
    }

    @Override
    public Optional<Reason> refusalIn(Throwable thrown) {
        return thrown instanceof Refusal refusal
                ? Optional.of(new Reason(refusal.code(), requireNonNullElse(refusal.getMessage(), "")))
                : Optional.empty();
    }

    @Override
    public boolean describesASend(Throwable thrown) {
        return thrown instanceof StoreUnavailableException
                || thrown instanceof InvalidSubjectException
                || (thrown instanceof BusException && !(thrown instanceof InvalidEventException));
    }
}
