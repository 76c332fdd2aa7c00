package dev.junkfood.web.internal.mount;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.MappingMatch;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request's decoded path in two pieces: what has been matched so far, and the rest. */
public record MountPath(String base, String rest) {

    /** The path as the container split it. An include keeps the target's path in attributes. */
    static MountPath given(HttpServletRequest request) {
        if (isIncluded(request)) {
            return new MountPath(
                    Objects.toString(request.getAttribute(RequestDispatcher.INCLUDE_SERVLET_PATH), ""),
                    Objects.toString(request.getAttribute(RequestDispatcher.INCLUDE_PATH_INFO), ""));
        }
        return new MountPath(request.getServletPath(), Objects.toString(request.getPathInfo(), ""));
    }

    /** The path to route on. Only a servlet mapped like {@code /app/*} has a base; {@code /} and filters have none. */
    public static MountPath of(HttpServletRequest request, boolean asFilter) {
        MountPath given = given(request);
        if (given.base.isEmpty() || (!asFilter && (!given.rest.isEmpty() || isMappedByPrefix(request)))) {
            return given;
        }
        return new MountPath("", given.base + given.rest);
    }

    static boolean isIncluded(HttpServletRequest request) {
        return request.getDispatcherType() == DispatcherType.INCLUDE
                && request.getAttribute(RequestDispatcher.INCLUDE_SERVLET_PATH) != null;
    }

    static boolean isMappedByPrefix(HttpServletRequest request) {
        Object mapping = isIncluded(request)
                ? request.getAttribute(RequestDispatcher.INCLUDE_MAPPING)
                : request.getHttpServletMapping();
        return mapping instanceof HttpServletMapping known && known.getMappingMatch() == MappingMatch.PATH;
    }

    public MountPath enter(String prefix) {
        return new MountPath(base + prefix, rest.substring(prefix.length()));
    }

    @Nullable
    String pathInfo() {
        return rest.isEmpty() ? null : rest;
    }
}
