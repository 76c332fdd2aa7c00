package dev.junkfood.web;

import dev.junkfood.web.internal.session.TransientRequest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import java.io.IOException;

/**
 * Gives each request a new, empty session that is gone afterwards, for code that insists on a session where none should
 * be kept. The app behind it never reads, makes or changes the container's session, and no session cookie or
 * {@code ;jsessionid} is written. Map it for every dispatcher type, so that error pages are behind it too. Thread-safe.
 */
public final class TransientSession implements Filter {

    /** Makes the filter. */
    public TransientSession() {}

    @Override
    public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse, FilterChain chain)
            throws IOException, ServletException {
        boolean outermost = !(anyRequest instanceof ServletRequestWrapper wrapper
                && (wrapper instanceof TransientRequest || wrapper.isWrapperFor(TransientRequest.class)));
        TransientRequest request = new TransientRequest((HttpServletRequest) anyRequest);
        HttpServletResponse response = new PlainUrls((HttpServletResponse) anyResponse);
        request.pairWith(response);
        boolean errorPageMayFollow = true;
        try {
            chain.doFilter(request, response);
            errorPageMayFollow = response.getStatus() >= 400 && request.getDispatcherType() != DispatcherType.ERROR;
        } finally {
            if (outermost) {
                request.leave(errorPageMayFollow);
            }
        }
    }

    private static final class PlainUrls extends HttpServletResponseWrapper {
        PlainUrls(HttpServletResponse response) {
            super(response);
        }

        @Override
        public String encodeURL(String url) {
            return url;
        }

        @Override
        public String encodeRedirectURL(String url) {
            return url;
        }
    }
}
