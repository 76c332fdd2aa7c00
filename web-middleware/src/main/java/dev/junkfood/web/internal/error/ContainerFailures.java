package dev.junkfood.web.internal.error;

import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Recognises the exceptions that blame the client. The Servlet API has no types for them, so they go by name. */
public final class ContainerFailures {
    /** Causes can form a loop, so every walk along them is bounded. */
    public static final int MAX_CAUSES = 16;

    private static final Set<String> DISCONNECTS = Set.of(
            "org.eclipse.jetty.io.EofException",
            "org.apache.catalina.connector.ClientAbortException",
            "org.springframework.web.context.request.async.AsyncRequestNotUsableException");

    private ContainerFailures() {}

    /** Returns the cause that says the client went away, if there is one. */
    public static @Nullable IOException disconnect(Throwable failure) {
        Throwable cause = failure;
        for (int i = 0; cause != null && i < MAX_CAUSES; i++, cause = cause.getCause()) {
            if (cause instanceof IOException io
                    && DISCONNECTS.stream().anyMatch(name -> supertype(io.getClass(), name) != null)) {
                return io;
            }
        }
        return null;
    }

    /** Returns the 4xx status for a request that the container could not parse, as in {@code getParameter}, or 0. */
    public static int refusal(Throwable failure) {
        int status = Math.max(
                status(failure, "org.eclipse.jetty.http.HttpException", "getCode"),
                status(failure, "org.apache.tomcat.util.http.InvalidParameterException", "getErrorCode"));
        if (supertype(failure.getClass(), "org.apache.coyote.BadRequestException") != null) {
            status = 400;
        }
        return status >= 400 && status < 500 ? status : 0;
    }

    private static int status(Throwable failure, String typeName, String getter) {
        Class<?> type = supertype(failure.getClass(), typeName);
        try {
            return type == null ? 0 : (Integer) type.getMethod(getter).invoke(failure);
        } catch (ReflectiveOperationException inaccessible) {
            return 400;
        }
    }

    private static @Nullable Class<?> supertype(Class<?> start, String name) {
        for (Class<?> type = start; type != null; type = type.getSuperclass()) {
            if (type.getName().equals(name)) {
                return type;
            }
            for (Class<?> implemented : type.getInterfaces()) {
                if (implemented.getName().equals(name)) {
                    return implemented;
                }
            }
        }
        return null;
    }
}
