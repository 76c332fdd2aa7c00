package dev.junkfood.web.internal.mount;

import dev.junkfood.web.internal.servlet.AsyncAwareRequest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.MappingMatch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request as a mounted app sees it: as if the container had mapped the app at its prefix. */
public final class MountedRequest extends AsyncAwareRequest {
    private final Object owner;
    private final MountPath given;
    private final MountPath mounted;
    private final DispatcherType dispatch;
    private final boolean included;
    private volatile boolean unmounted;

    private MountedRequest(Object owner, MountPath given, MountPath mounted, HttpServletRequest request) {
        super(request);
        this.owner = owner;
        this.given = given;
        this.mounted = mounted;
        this.dispatch = request.getDispatcherType();
        this.included = MountPath.isIncluded(request);
    }

    public static HttpServletRequest at(
            Object owner, MountPath path, HttpServletRequest request, ServletResponse response) {
        MountPath given = MountPath.given(request);
        if (given.equals(path) && (!path.rest().isEmpty() || MountPath.isMappedByPrefix(request))) {
            return request;
        }
        MountedRequest mounted = new MountedRequest(owner, given, path, request);
        mounted.pairWith(response);
        return mounted;
    }

    /** An async dispatch brings the last pass's wrappers back; their prefixes must not be matched twice. */
    public static void unmount(ServletRequest request, Object owner) {
        for (ServletRequest each = request;
                each instanceof ServletRequestWrapper wrapper;
                each = wrapper.getRequest()) {
            if (wrapper instanceof MountedRequest earlier && earlier.owner.equals(owner)) {
                earlier.unmounted = true;
            }
        }
    }

    // Tomcat dispatches by changing the request beneath the application's wrappers. The new path must then show.
    private boolean showsInPath() {
        DispatcherType now = getDispatcherType();
        return !included
                && !unmounted
                && (now == dispatch
                        || now == DispatcherType.INCLUDE
                        || (now == DispatcherType.ASYNC && isAsyncStarted()))
                && given.base().equals(super.getServletPath())
                && Objects.equals(given.pathInfo(), super.getPathInfo());
    }

    @Override
    public String getServletPath() {
        return showsInPath() ? mounted.base() : super.getServletPath();
    }

    @Override
    public @Nullable String getPathInfo() {
        return showsInPath() ? mounted.pathInfo() : super.getPathInfo();
    }

    @Override
    public @Nullable String getPathTranslated() {
        String pathInfo = getPathInfo();
        return pathInfo == null ? null : getServletContext().getRealPath(pathInfo);
    }

    @Override
    public HttpServletMapping getHttpServletMapping() {
        HttpServletMapping mapping = super.getHttpServletMapping();
        return showsInPath() ? new PrefixMapping(mounted, mapping.getServletName()) : mapping;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
        Object value = super.getAttribute(name);
        if (!included || !given.equals(MountPath.given((HttpServletRequest) getRequest()))) {
            return value;
        }
        return switch (name) {
            case RequestDispatcher.INCLUDE_SERVLET_PATH -> mounted.base();
            case RequestDispatcher.INCLUDE_PATH_INFO -> mounted.pathInfo();
            case RequestDispatcher.INCLUDE_MAPPING ->
                new PrefixMapping(mounted, value instanceof HttpServletMapping mapping ? mapping.getServletName() : "");
            default -> value;
        };
    }

    private record PrefixMapping(MountPath path, String servletName) implements HttpServletMapping {
        @Override
        public String getMatchValue() {
            return path.rest().isEmpty() ? "" : path.rest().substring(1);
        }

        @Override
        public String getPattern() {
            return path.base() + "/*";
        }

        @Override
        public String getServletName() {
            return servletName;
        }

        @Override
        public MappingMatch getMappingMatch() {
            return MappingMatch.PATH;
        }
    }
}
