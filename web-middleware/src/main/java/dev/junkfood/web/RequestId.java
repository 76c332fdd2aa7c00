package dev.junkfood.web;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.slf4j.MDC;

/**
 * Gives each request an id: the incoming {@code X-Request-Id} if it is 1 to 128 ASCII letters, digits or characters of
 * {@code -_.:+/=@} and starts with a letter or digit, and otherwise a random UUID. The id goes into the response's
 * header and SLF4J's MDC. It is a label for logs that the client can choose, never a secret. Thread-safe.
 */
public final class RequestId implements Filter {
    /** The request and response header. */
    public static final String HEADER = "X-Request-Id";

    /** The MDC key that holds the id while the filter's thread handles the request. */
    public static final String MDC_KEY = "request_id";

    private static final String ATTRIBUTE = RequestId.class.getName();
    private static final Pattern WELL_FORMED = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_.:+/=@-]{0,127}");

    /** Makes the filter. */
    public RequestId() {}

    /** Returns the request's id, or nothing if the request has not been through this filter. */
    public static Optional<String> of(ServletRequest request) {
        return request.getAttribute(ATTRIBUTE) instanceof String id ? Optional.of(id) : Optional.empty();
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        String id = of(request).orElse(null);
        if (id == null) {
            String sent = ((HttpServletRequest) request).getHeader(HEADER);
            id = sent != null && WELL_FORMED.matcher(sent).matches() ? sent : randomId();
            request.setAttribute(ATTRIBUTE, id);
        }
        ((HttpServletResponse) response).setHeader(HEADER, id);
        String outer = MDC.get(MDC_KEY);
        MDC.put(MDC_KEY, id);
        try {
            chain.doFilter(request, response);
        } finally {
            if (outer == null) {
                MDC.remove(MDC_KEY);
            } else {
                MDC.put(MDC_KEY, outer);
            }
        }
    }

    // UUID.randomUUID() makes all threads share one SecureRandom, and this id need not be unguessable.
    private static String randomId() {
        ThreadLocalRandom random = ThreadLocalRandom.current();
        long version4 = (random.nextLong() & ~0xF000L) | 0x4000L;
        long variant2 = (random.nextLong() >>> 2) | Long.MIN_VALUE;
        return new UUID(version4, variant2).toString();
    }
}
