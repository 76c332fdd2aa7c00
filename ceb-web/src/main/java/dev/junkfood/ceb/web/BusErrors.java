package dev.junkfood.ceb.web;

import dev.junkfood.ceb.Outcome;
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

/**
 * Answers the bus's exceptions from your own controllers as the {@link CommandEndpoint} does: 503 with
 * {@code Retry-After} for an unreachable store or a busy subject, 413 past a limit, and so on. It logs nothing, because
 * the bus logs an outage once. Put it after an {@link ErrorHandler}, which gets every other exception. Thread-safe.
 */
public final class BusErrors implements Filter {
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
            Optional<ErrorResponse> answer =
                    thrown instanceof RuntimeException unchecked ? Failures.answer(unchecked) : Optional.empty();
            if (answer.isEmpty() || response.isCommitted()) {
                throw failure;
            }
            answer.get().send((HttpServletResponse) response);
        }
    }
}
