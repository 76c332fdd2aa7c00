package dev.junkfood.web.internal.router;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The request of a route that may pass. It remembers the attributes that the route changed. */
public final class RouteRequest extends ReplayedRequest {
    private final RouteResponse response;
    private final @Nullable String forwardedTo;
    private @Nullable Map<String, @Nullable Object> before;

    public RouteRequest(HttpServletRequest request, RouteResponse response, RecordedBody body) {
        super(request, response, body);
        this.response = response;
        this.forwardedTo = request.getDispatcherType() == DispatcherType.FORWARD ? request.getRequestURI() : null;
    }

    /** Tells whether the route is inside a forward of its own, which Tomcat shows beneath this wrapper. */
    boolean isForwarded() {
        return getDispatcherType() == DispatcherType.FORWARD && !getRequestURI().equals(forwardedTo);
    }

    private void answer(String action) throws IOException {
        if (!response.release()) {
            throw new IllegalStateException("A route that has passed cannot " + action + ". Do one or the other.");
        }
    }

    public synchronized void undo() {
        if (before != null) {
            before.forEach(super::setAttribute);
        }
    }

    private synchronized void remember(String name) {
        if (before == null) {
            before = new HashMap<>();
        }
        if (!before.containsKey(name)) {
            before.put(name, getAttribute(name));
        }
    }

    @Override
    public void setAttribute(String name, @Nullable Object value) {
        remember(name);
        super.setAttribute(name, value);
    }

    @Override
    public void removeAttribute(String name) {
        remember(name);
        super.removeAttribute(name);
    }

    @Override
    public AsyncContext startAsync(ServletRequest asyncRequest, ServletResponse asyncResponse) {
        try {
            answer("go async");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return super.startAsync(asyncRequest, asyncResponse);
    }

    @Override
    public @Nullable RequestDispatcher getRequestDispatcher(String path) {
        RequestDispatcher dispatcher = super.getRequestDispatcher(path);
        return dispatcher == null
                ? null
                : new RequestDispatcher() {
                    @Override
                    public void forward(ServletRequest from, ServletResponse to) throws ServletException, IOException {
                        // Jetty clears only its own buffer for a forward, not what a wrapper holds.
                        to.resetBuffer();
                        answer("forward");
                        dispatcher.forward(from, to);
                    }

                    @Override
                    public void include(ServletRequest from, ServletResponse to) throws ServletException, IOException {
                        dispatcher.include(from, to);
                    }
                };
    }
}
