package dev.junkfood.web;

import dev.junkfood.web.internal.error.ErrorStatus;
import dev.junkfood.web.internal.servlet.SavedHeaders;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The response behind an {@link ErrorHandler}: it answers {@code sendError} in JSON and holds the handler's format. */
final class ErrorHandledResponse extends HttpServletResponseWrapper {
    /** Headers that an error drops when the app set them, but that are policy when an outer filter did. */
    private static final List<String> OUTER_POLICY = List.of("Cache-Control", "Pragma", "Expires", "Content-Encoding");

    private final HttpServletRequest request;
    private final boolean problemDetails;
    private @Nullable Map<String, List<String>> outerHeaders;
    private volatile boolean errorSent;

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
                    outerHeaders = new HashMap<>();
                }
                outerHeaders.put(name, List.copyOf(response.getHeaders(name)));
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
        return errorSent;
    }

    void keepOuterHeaders(SavedHeaders kept) {
        if (outerHeaders != null) {
            outerHeaders.forEach((name, values) -> values.forEach(value -> kept.add(name, value)));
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
        ErrorResponse.forStatus(status, message).send(this);
        super.getOutputStream().close();
        errorSent = true;
    }

    // After sendError, output is ignored; the container would throw instead, because we took the stream.
    @Override
    public PrintWriter getWriter() throws IOException {
        return errorSent ? new PrintWriter(Writer.nullWriter()) : super.getWriter();
    }
}
