package dev.junkfood.web.internal.servlet;

import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.ServletResponseWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Finds the container's own request and response beneath the filters' wrappers. */
public final class Wrappers {
    private Wrappers() {}

    public static HttpServletRequest unwrap(ServletRequest request) {
        return request instanceof ServletRequestWrapper wrapper
                ? unwrap(wrapper.getRequest())
                : (HttpServletRequest) request;
    }

    public static HttpServletResponse unwrap(ServletResponse response) {
        return response instanceof ServletResponseWrapper wrapper
                ? unwrap(wrapper.getResponse())
                : (HttpServletResponse) response;
    }
}
