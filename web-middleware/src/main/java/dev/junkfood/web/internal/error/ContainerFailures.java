package dev.junkfood.web.internal.error;

import java.util.Arrays;

/** Recognises a container's exception for a request that it cannot parse. The Servlet API has no type for it. */
public final class ContainerFailures {
    private ContainerFailures() {}

    /** Returns the 4xx status for a request that the container could not parse, as in {@code getParameter}, or 0. */
    public static int refusal(Throwable failure) {
        if (Disconnects.hasDisconnectType(failure) || isFromJettyClient(failure)) {
            return 0;
        }
        int status = Math.max(
                status(failure, "org.eclipse.jetty.http.HttpException", "getCode"),
                status(failure, "org.apache.tomcat.util.http.InvalidParameterException", "getErrorCode"));
        if (Causes.is(failure, "org.apache.coyote.BadRequestException")) {
            status = 400;
        }
        return status >= 400 && status < 500 ? status : 0;
    }

    /** Jetty's HTTP client throws the same types as its server. */
    static boolean isFromJettyClient(Throwable failure) {
        return Arrays.stream(failure.getStackTrace())
                .map(StackTraceElement::getClassName)
                .anyMatch(name -> name.startsWith("org.eclipse.jetty.") && name.contains(".client."));
    }

    private static int status(Throwable failure, String typeName, String getter) {
        Class<?> type = Causes.supertype(failure, typeName);
        try {
            return type == null ? 0 : (Integer) type.getMethod(getter).invoke(failure);
        } catch (ReflectiveOperationException inaccessible) {
            return 400;
        }
    }
}
