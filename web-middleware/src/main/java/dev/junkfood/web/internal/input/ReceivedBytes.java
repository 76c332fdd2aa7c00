package dev.junkfood.web.internal.input;

import dev.junkfood.web.internal.servlet.Wrappers;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Field;

/**
 * Asks Jetty or Tomcat how much of a body has arrived. When no length was declared, the Servlet API has no way to tell a
 * whole body from what is left of one after other code has read from it.
 */
final class ReceivedBytes {
    private static final long UNKNOWN = -1;

    private ReceivedBytes() {}

    /** Returns the count, or a negative number if it is unknown or a filter may have changed the body's length. */
    static long of(HttpServletRequest wrapped) {
        HttpServletRequest request = Wrappers.unwrap(wrapped);
        if (request.getContentLengthLong() >= 0 || request.getHeader("Content-Encoding") != null) {
            return UNKNOWN;
        }
        String type = request.getClass().getName();
        try {
            if (type.startsWith("org.eclipse.jetty.")) {
                return count(request, "getServletRequestInfo", "getHttpInput", "getContentReceived");
            }
            if (type.equals("org.apache.catalina.connector.RequestFacade")) {
                Field inner = request.getClass().getDeclaredField("request");
                return inner.trySetAccessible()
                        ? count(inner.get(request), "getCoyoteRequest", "getBytesRead")
                        : UNKNOWN;
            }
            return UNKNOWN;
        } catch (ReflectiveOperationException anotherVersion) {
            return UNKNOWN;
        }
    }

    private static long count(Object start, String... getters) throws ReflectiveOperationException {
        Object value = start;
        for (String getter : getters) {
            value = value.getClass().getMethod(getter).invoke(value);
        }
        return value instanceof Long count ? count : UNKNOWN;
    }
}
