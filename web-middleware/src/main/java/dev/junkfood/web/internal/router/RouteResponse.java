package dev.junkfood.web.internal.router;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The response of a route that may pass. It holds back whatever would commit the real response, up to one buffer of
 * body, until the route is known to answer. From then on it forwards every call.
 */
public final class RouteResponse extends UndoableResponse {
    private enum State {
        UNDECIDED,
        ANSWERING,
        PASSED
    }

    /** A {@code sendError} or {@code sendRedirect} that waits for the route to return. */
    private interface Ending {
        void send() throws IOException;
    }

    private State state = State.UNDECIDED;
    private @Nullable RouteRequest route;
    private boolean passing;
    private boolean fromEarlierDispatch;
    private @Nullable BufferedRouteStream stream;
    private @Nullable BufferedRouteWriter chars;
    private @Nullable PrintWriter writer;
    private @Nullable Ending ending;
    private @Nullable Supplier<Map<String, String>> trailers;

    public RouteResponse(HttpServletRequest request, HttpServletResponse response) {
        super(request, response);
    }

    /** An async dispatch brings the last pass's wrappers back; they must not take the new dispatch's X-Cascade header. */
    public static void markEarlierDispatch(ServletResponse response) {
        for (ServletResponse each = response;
                each instanceof ServletResponseWrapper wrapper;
                each = wrapper.getResponse()) {
            if (wrapper instanceof RouteResponse earlier) {
                earlier.fromEarlierDispatch = true;
            }
        }
    }

    public void pairWith(RouteRequest request) {
        route = request;
    }

    // After a forward Tomcat ignores all output, so nothing can be held until then, and no other route could answer.
    private boolean isForwarded() {
        return route != null && route.isForwarded();
    }

    /** Settles whether the route answers, and if it does, lets through what was held. */
    public boolean release() throws IOException {
        if (state == State.UNDECIDED) {
            state = passing ? State.PASSED : State.ANSWERING;
            if (!passing) {
                sendHeld();
            }
        }
        return state == State.ANSWERING;
    }

    private void sendHeld() throws IOException {
        if (trailers != null) {
            super.setTrailerFields(trailers);
        }
        if (stream != null) {
            stream.sendHeld();
        }
        if (chars != null) {
            chars.sendHeld();
        }
        if (ending != null) {
            ending.send();
        }
    }

    /** Tells whether a body of this size can still be held back. */
    boolean canBuffer(long size) {
        return state == State.UNDECIDED && ending == null && size <= getBufferSize() && !isForwarded();
    }

    /** Tells whether output that cannot be held goes to the client. It does not after a pass or an ending. */
    boolean startsSending() throws IOException {
        return ending == null && release();
    }

    @Override
    public ServletOutputStream getOutputStream() throws IOException {
        saveHeaders();
        ServletOutputStream target = super.getOutputStream();
        if (stream == null) {
            stream = new BufferedRouteStream(this, target);
        }
        return stream;
    }

    @Override
    public PrintWriter getWriter() throws IOException {
        saveHeaders();
        PrintWriter target = super.getWriter();
        if (writer == null) {
            chars = new BufferedRouteWriter(this, target);
            writer = new PrintWriter(chars) {
                @Override
                public boolean checkError() {
                    return super.checkError() || (state == State.ANSWERING && target.checkError());
                }
            };
        }
        return writer;
    }

    @Override
    public void flushBuffer() throws IOException {
        if (startsSending()) {
            super.flushBuffer();
        }
    }

    @Override
    public boolean isCommitted() {
        return ending != null || state == State.PASSED || super.isCommitted();
    }

    @Override
    public void resetBuffer() {
        checkUncommitted();
        if (stream != null) {
            stream.clear();
        }
        if (chars != null) {
            chars.clear();
        }
        super.resetBuffer();
    }

    @Override
    public void reset() {
        resetBuffer();
        super.reset();
        passing = false;
        stream = null;
        chars = null;
        writer = null;
        trailers = null;
    }

    @Override
    public void setHeader(String name, @Nullable String value) {
        if (!takeCascade(name, value)) {
            super.setHeader(name, value);
        }
    }

    @Override
    public void addHeader(String name, @Nullable String value) {
        if (value != null && !takeCascade(name, value)) {
            super.addHeader(name, value);
        }
    }

    private boolean takeCascade(String name, @Nullable String value) {
        if (fromEarlierDispatch || !Cascade.HEADER.equalsIgnoreCase(name)) {
            return false;
        }
        boolean pass = Cascade.PASS.equalsIgnoreCase(value);
        if (pass && (state == State.ANSWERING || isForwarded())) {
            throw new IllegalStateException(
                    "It is too late to pass: this route has flushed, filled the " + getBufferSize()
                            + "-byte response buffer, forwarded or gone async. Set X-Cascade: pass before that.");
        }
        passing = pass;
        return pass;
    }

    private boolean isHeldCascade(String name) {
        return passing && Cascade.HEADER.equalsIgnoreCase(name);
    }

    @Override
    public boolean containsHeader(String name) {
        return isHeldCascade(name) || super.containsHeader(name);
    }

    @Override
    public @Nullable String getHeader(String name) {
        return isHeldCascade(name) ? Cascade.PASS : super.getHeader(name);
    }

    @Override
    public Collection<String> getHeaders(String name) {
        return isHeldCascade(name) ? List.of(Cascade.PASS) : super.getHeaders(name);
    }

    @Override
    public Collection<String> getHeaderNames() {
        Collection<String> names = super.getHeaderNames();
        return passing
                ? Stream.concat(names.stream(), Stream.of(Cascade.HEADER)).toList()
                : names;
    }

    @Override
    public void setTrailerFields(Supplier<Map<String, String>> supplier) {
        if (state == State.ANSWERING) {
            super.setTrailerFields(supplier);
        }
        trailers = supplier;
    }

    @Override
    public @Nullable Supplier<Map<String, String>> getTrailerFields() {
        return trailers != null ? trailers : super.getTrailerFields();
    }

    @Override
    public void sendError(int status) throws IOException {
        end(status, true, () -> super.sendError(status));
    }

    @Override
    public void sendError(int status, String message) throws IOException {
        end(status, true, () -> super.sendError(status, message));
    }

    @Override
    public void sendRedirect(String location) throws IOException {
        // Servlet 6.0 has none of the other forms.
        end(SC_FOUND, true, () -> super.sendRedirect(location));
    }

    @Override
    public void sendRedirect(String location, int status) throws IOException {
        sendRedirect(location, status, true);
    }

    @Override
    public void sendRedirect(String location, boolean clearBuffer) throws IOException {
        sendRedirect(location, SC_FOUND, clearBuffer);
    }

    @Override
    public void sendRedirect(String location, int status, boolean clearBuffer) throws IOException {
        end(status, clearBuffer, () -> super.sendRedirect(location, status, clearBuffer));
    }

    private void end(int status, boolean clearBuffer, Ending end) throws IOException {
        if (state == State.ANSWERING || (isForwarded() && release())) {
            end.send();
        } else if (state == State.UNDECIDED) {
            checkUncommitted();
            if (clearBuffer) {
                resetBuffer();
            }
            setStatus(status);
            ending = end;
        }
    }

    private void checkUncommitted() {
        if (isCommitted()) {
            throw new IllegalStateException("The response is already committed.");
        }
    }
}
