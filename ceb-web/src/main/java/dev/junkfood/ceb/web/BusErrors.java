package dev.junkfood.ceb.web;

import dev.junkfood.ceb.Outcome;
import dev.junkfood.ceb.UnknownTypeException;
import dev.junkfood.ceb.web.internal.Failures;
import dev.junkfood.web.ErrorHandler;
import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers the bus's exceptions from your own controllers as the {@link CommandEndpoint} does: 503 with
 * {@code Retry-After} for an unreachable store or a busy subject, 413 past a limit, 404 for an unknown name, and so on.
 * It logs only that last one, because the bus logs an outage once.
 * Put it after an {@link ErrorHandler}, which gets every other exception. Thread-safe.
 */
public final class BusErrors implements Filter {
    private static final Logger LOG = LoggerFactory.getLogger(BusErrors.class);

    /** Makes the filter. */
    public BusErrors() {}

    /**
     * Lets a controller go on only if its command was performed or queued.
     *
     * @throws HttpException with the {@link CommandEndpoint}'s answer, for an {@link ErrorHandler} to send: 422 with
     *     every violation if the command was invalid, or 409 with its code and message if it was refused
     */
    public static void check(Outcome outcome) {
        Outcomes.rejection(outcome).ifPresent(answer -> {
            throw new HttpException(answer);
        });
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        try {
            chain.doFilter(request, response);
        } catch (RuntimeException | ServletException failure) {
            // Frameworks wrap what a controller throws.
            Throwable thrown = failure instanceof ServletException ? failure.getCause() : failure;
            Optional<ErrorResponse> answer = response.isCommitted() ? Optional.empty() : answer(thrown);
            if (answer.isEmpty()) {
                throw failure;
            }
            answer.get().send((HttpServletResponse) response);
        }
    }

    /** Returns this filter's answer to one of the bus's exceptions, for a framework that writes errors itself. Any other has none. */
    public static Optional<ErrorResponse> answer(@Nullable Throwable thrown) {
        if (thrown instanceof UnknownTypeException) {
            // It may also be a class that the application forgot to register. Its message names what is registered.
            LOG.warn("Answered 404: {}", thrown.getMessage());
            return Optional.of(ErrorResponse.of(
                    404, "UnknownType", "No command or event has that name here. Check its spelling."));
        }
        return thrown instanceof RuntimeException unchecked ? Failures.answer(unchecked) : Optional.empty();
    }
}
