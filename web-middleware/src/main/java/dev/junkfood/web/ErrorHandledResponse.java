package dev.junkfood.web;

import dev.junkfood.web.internal.error.ErrorStatus;
import dev.junkfood.web.internal.servlet.SavedHeaders;
import dev.junkfood.web.internal.servlet.Wrappers;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The response behind an {@link ErrorHandler}: it answers {@code sendError} in JSON and holds the handler's format. */
final class ErrorHandledResponse extends HttpServletResponseWrapper {
    /** Headers that an error drops when the app set them, but that are policy when an outer filter did. */
    private static final List<String> OUTER_POLICY = List.of("Cache-Control", "Pragma", "Expires", "Content-Encoding");

    private final HttpServletRequest request;
    private final boolean problemDetails;
    private @Nullable SavedHeaders outerHeaders;
    private volatile @Nullable ErrorResponse sent;
    private boolean outputTaken;

    ErrorHandledResponse(HttpServletRequest request, HttpServletResponse response, boolean problemDetails) {
        super(response);
        this.request = request;
        this.problemDetails = problemDetails;
        if (request.getDispatcherType() != DispatcherType.REQUEST) {
            // On a later dispatch the headers that are there may be the app's own, from the first one.
            ErrorHandledResponse first = within(response);
            outerHeaders = first == null ? null : first.outerHeaders;
            return;
        }
        for (String name : OUTER_POLICY) {
            if (response.containsHeader(name)) {
                if (outerHeaders == null) {
                    outerHeaders = new SavedHeaders();
                }
                outerHeaders.set(name, response.getHeaders(name));
            }
        }
    }

    static @Nullable ErrorHandledResponse within(ServletResponse response) {
        for (ServletResponse each = response;
                each instanceof ServletResponseWrapper wrapper;
                each = wrapper.getResponse()) {
            if (wrapper instanceof ErrorHandledResponse handled) {
                return handled;
            }
        }
        return null;
    }

    boolean wantsProblemDetails() {
        return problemDetails;
    }

    boolean isErrorSent() {
        return sent != null;
    }

    SavedHeaders outerHeaders() {
        return outerHeaders == null ? new SavedHeaders() : outerHeaders;
    }

    /** Answers an exception that has left the filters inside the handler. */
    void sendFailure(ErrorResponse answer) throws IOException {
        answer.send(this, true);
        if (isAsync()) {
            deliver(answer);
        }
    }

    private boolean isAsync() {
        return request.isAsyncStarted() || request.getDispatcherType() == DispatcherType.ASYNC;
    }

    /**
     * Writes past a wrapper that buffers, if there is one. Its filter has left an async response for a later dispatch,
     * which may never come, or which the exception has just ended.
     */
    private void deliver(ErrorResponse answer) throws IOException {
        super.getOutputStream().close();
        HttpServletResponse container = Wrappers.unwrap(this);
        if (!container.isCommitted()) {
            SavedHeaders headers = SavedHeaders.of(this);
            headers.remove("Content-Encoding");
            resetBuffer();
            answer.write(container, headers, problemDetails);
            container.flushBuffer();
        }
    }

    /** Closing does nothing to an outer filter's buffer, so what the app did after {@code sendError} must be undone. */
    void discardOutputAfterError() throws IOException {
        ErrorResponse answer = sent;
        if (answer != null && !super.isCommitted() && (outputTaken || getStatus() != answer.status())) {
            sent = null;
            answer.send(this);
            sent = answer;
        }
    }

    @Override
    public void sendError(int status) throws IOException {
        sendError(status, null);
    }

    @Override
    public void sendError(int status, @Nullable String message) throws IOException {
        if (!ErrorStatus.isError(status) || request.getDispatcherType() == DispatcherType.INCLUDE) {
            super.sendError(status, message);
            return;
        }
        boolean takenByApp = outputTaken;
        ErrorResponse answer = ErrorResponse.forStatus(status, message);
        answer.send(this);
        if (isAsync()) {
            deliver(answer);
        } else {
            super.getOutputStream().close();
        }
        outputTaken = takenByApp;
        sent = answer;
    }

    @Override
    public boolean isCommitted() {
        return sent != null || super.isCommitted();
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        outputTaken = true;
        return super.getOutputStream();
    }

    // After sendError, output is ignored; the container would throw instead, because we took the stream.
    @Override
    public PrintWriter getWriter() throws IOException {
        if (sent != null) {
            return new PrintWriter(Writer.nullWriter());
        }
        outputTaken = true;
        return super.getWriter();
    }
}
