package dev.junkfood.web;

import dev.junkfood.web.internal.input.InputLimits;
import dev.junkfood.web.internal.router.Cascade;
import dev.junkfood.web.internal.router.RecordedBody;
import dev.junkfood.web.internal.router.ReplayedRequest;
import dev.junkfood.web.internal.router.RouteRequest;
import dev.junkfood.web.internal.router.RouteResponse;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;

/**
 * Calls routes in order until one answers without {@code X-Cascade: pass}. It is an app and a filter; as a filter, the
 * rest of the chain is its last route. The last route's answer stands even if it passes. Thread-safe.
 *
 * <p>Nothing of a passed route's response reaches the client, every route can read the body, and the answering route
 * streams. So a route must pass before it flushes, closes, fills the response buffer, forwards or goes async; passing later
 * throws {@link IllegalStateException}.
 */
public final class ChainRouter implements App, Filter {
    private final List<App> routes;
    private final int maxBodyBytes;

    private ChainRouter(List<App> routes, int maxBodyBytes) {
        this.routes = routes;
        this.maxBodyBytes = maxBodyBytes;
    }

    /** Makes a router. With no routes it answers 404, {@code text/plain}, {@code X-Cascade: pass}. */
    public static ChainRouter of(App... routes) {
        return of(List.of(routes));
    }

    /** Makes a router of the routes, in order. */
    public static ChainRouter of(List<? extends App> routes) {
        return new ChainRouter(List.copyOf(routes), InputLimits.DEFAULT.bytes());
    }

    /**
     * Passes the request on to the next route: sets 404 and {@code X-Cascade: pass}.
     *
     * @throws IllegalStateException if a route that is not the last has already flushed, closed, filled the response
     *     buffer, forwarded or gone async
     */
    public static void pass(HttpServletResponse response) {
        response.setHeader(Cascade.HEADER, Cascade.PASS);
        response.setStatus(HttpServletResponse.SC_NOT_FOUND);
    }

    static void notFound(HttpServletResponse response) {
        pass(response);
        response.setContentType("text/plain");
        // Jetty would add a charset of its own to this empty answer.
        response.setCharacterEncoding((String) null);
    }

    /**
     * Returns a copy that keeps up to this much of a request body for later routes; the default is 4 MiB. A route may
     * stream more, but if it then passes, the router throws an {@link HttpException} with 413.
     *
     * @throws IllegalArgumentException unless the limit is from 1 byte to 1 GiB
     */
    public ChainRouter maxBodyBytes(int bytes) {
        return new ChainRouter(routes, InputLimits.DEFAULT.withBytes(bytes).bytes());
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        if (routes.isEmpty()) {
            notFound(response);
        } else {
            route(request, response, routes.size() - 1, routes.get(routes.size() - 1));
        }
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        route((HttpServletRequest) request, (HttpServletResponse) response, routes.size(), chain::doFilter);
    }

    private void route(HttpServletRequest request, HttpServletResponse response, int mayPass, App last)
            throws IOException, ServletException {
        if (request.getDispatcherType() == DispatcherType.ASYNC) {
            RouteResponse.markEarlierDispatch(response);
        }
        RecordedBody body = new RecordedBody(request, maxBodyBytes, InMemoryPart::new, HttpException::of);
        for (int i = 0; i < mayPass; i++) {
            RouteResponse routeResponse = new RouteResponse(request, response);
            RouteRequest routeRequest = new RouteRequest(request, routeResponse, body);
            routeResponse.pairWith(routeRequest);
            routes.get(i).handle(routeRequest, routeResponse);
            if (routeResponse.release()) {
                return;
            }
            routeRequest.undo();
            routeResponse.undo();
            body.checkWhole();
        }
        body.stopRecording();
        last.handle(body.isOpened() ? new ReplayedRequest(request, response, body) : request, response);
    }

    @Override
    public void init(FilterConfig config) throws ServletException {
        init(config.getServletContext());
    }

    @Override
    public void init(ServletContext context) throws ServletException {
        for (App route : routes) {
            route.init(context);
        }
    }

    @Override
    public void destroy() {
        routes.forEach(App::destroy);
    }
}
