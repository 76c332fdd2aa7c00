package dev.junkfood.web;

import dev.junkfood.web.internal.error.Disconnects;
import dev.junkfood.web.internal.servlet.AsyncAwareRequest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers exceptions and {@code sendError} with {@code {"type":"Error","code":"…","message":"…"}}. An
 * {@link HttpException} gives its own answer and a mapped exception its mapping's. Anything else is logged once and gets
 * 500 with a fixed message. When the response is already committed, the response is aborted, though Tomcat
 * over HTTP/2 may end it as if it were whole. Spring Security's exceptions are left to its own filter where that is further out. Thread-safe.
 *
 * <p>Map it for the {@code REQUEST} and {@code ASYNC} dispatcher types. In {@code web.xml} its init parameters are
 * {@code problemDetails}, {@code showExceptions} and, for each mapping, {@code map:} followed by a class name, with the
 * value {@code status, code, message}, any of which may be left out.
 */
public final class ErrorHandler implements Filter {
    private static final Logger LOG = LoggerFactory.getLogger(ErrorHandler.class);

    private volatile ErrorRules rules;

    /** Makes a handler with no mappings, to which init parameters may add. */
    public ErrorHandler() {
        this(new ErrorRules(Map.of(), false, false));
    }

    private ErrorHandler(ErrorRules rules) {
        this.rules = rules;
    }

    /** Returns whether a response is behind this filter, for a framework that would otherwise answer in a shape of its own. */
    public static boolean handles(ServletResponse response) {
        return ErrorHandledResponse.within(response) != null;
    }

    /** Starts a handler with no mappings. */
    public static Builder builder() {
        return new Builder();
    }

    /**
     * Reads the init parameters.
     *
     * @throws ServletException if one is unknown or malformed
     */
    @Override
    public void init(FilterConfig config) throws ServletException {
        rules = ErrorInitParameters.apply(config, rules);
    }

    @Override
    public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse, FilterChain chain)
            throws IOException, ServletException {
        if (anyRequest.getDispatcherType() == DispatcherType.INCLUDE) {
            // An include cannot set a status, so its failure belongs to the page that includes it.
            chain.doFilter(anyRequest, anyResponse);
            return;
        }
        AsyncAwareRequest request = new AsyncAwareRequest((HttpServletRequest) anyRequest);
        ErrorHandledResponse response =
                new ErrorHandledResponse(request, (HttpServletResponse) anyResponse, rules.problemDetails());
        request.pairWith(response);
        try {
            chain.doFilter(request, response);
        } catch (Throwable failure) {
            if (!answer(failure, request, response)) {
                throw failure;
            }
        }
        response.discardOutputAfterError();
    }

    /** Returns false for a failure that is left to a filter further out. */
    private boolean answer(Throwable failure, HttpServletRequest request, ErrorHandledResponse response)
            throws IOException {
        IOException disconnect = Disconnects.find(failure, request, response);
        boolean cutShort = response.isCommitted() && !response.isErrorSent();
        ErrorResponse answer = disconnect == null
                ? rules.answer(failure)
                : ErrorResponse.forStatus(400, "The request ended before its body did.");
        if (answer == null && !response.isCommitted()) {
            return false;
        }
        boolean fault = disconnect == null
                && (cutShort || (answer != null && answer.status() >= 500))
                && !(failure instanceof Aborted);
        (fault ? LOG.atError() : LOG.atDebug())
                .setCause(failure)
                .log(
                        "{} {} failed (request id {})",
                        request.getMethod(),
                        request.getRequestURI(),
                        RequestId.of(request).orElse("none"));
        if (cutShort) {
            // Throwing is the only portable way to make a container drop the connection.
            throw disconnect == null ? new Aborted() : disconnect;
        }
        if (answer != null && !response.isErrorSent()) {
            response.sendFailure(answer);
        }
        if (request.isAsyncStarted()) {
            request.getAsyncContext().complete();
        }
        return true;
    }

    /** Has no cause or trace, so that the container does not log the failure a second time. */
    private static final class Aborted extends IOException {
        private static final long serialVersionUID = 1L;

        Aborted() {
            super("Aborting a committed response; ErrorHandler has logged the cause.");
            setStackTrace(new StackTraceElement[0]);
        }
    }

    /** Collects mappings and options. Not thread-safe. */
    public static final class Builder {
        private final Map<Class<?>, ErrorRules.Mapping> mappings = new HashMap<>();
        private boolean problemDetails;
        private boolean showExceptions;

        private Builder() {}

        /**
         * Maps an exception to a status; see {@link #map(Class, int, String, String)}.
         *
         * @throws IllegalArgumentException if the type is mapped already, or the status is not from 400 to 599
         */
        public Builder map(Class<? extends Throwable> type, int status) {
            return map(type, status, null, null);
        }

        /**
         * Maps an exception to a status and a code; see {@link #map(Class, int, String, String)}.
         *
         * @throws IllegalArgumentException if the type is mapped already, or the status is not from 400 to 599
         */
        public Builder map(Class<? extends Throwable> type, int status, String code) {
            return map(type, status, code, null);
        }

        /**
         * Maps an exception and its subclasses; the nearest mapped superclass wins. A null code stands for the thrown
         * class's simple name, and a null message for the exception's message, which the client then sees.
         *
         * @throws IllegalArgumentException if the type is mapped already, or the status is not from 400 to 599
         */
        public Builder map(
                Class<? extends Throwable> type, int status, @Nullable String code, @Nullable String message) {
            if (mappings.putIfAbsent(
                            Objects.requireNonNull(type, "type"), new ErrorRules.Mapping(status, code, message))
                    != null) {
                throw new IllegalArgumentException(type.getName() + " is mapped twice. Remove one mapping.");
            }
            return this;
        }

        /** Answers with RFC 9457 {@code application/problem+json}. Off by default. */
        public Builder problemDetails(boolean on) {
            problemDetails = on;
            return this;
        }

        /** Shows the client an unmapped exception's class and message. Off by default: they may hold secrets. */
        public Builder showExceptions(boolean on) {
            showExceptions = on;
            return this;
        }

        /** Makes the handler. */
        public ErrorHandler build() {
            return new ErrorHandler(new ErrorRules(Map.copyOf(mappings), problemDetails, showExceptions));
        }
    }
}
