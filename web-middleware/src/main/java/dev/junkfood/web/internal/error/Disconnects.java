package dev.junkfood.web.internal.error;

import dev.junkfood.web.internal.servlet.Wrappers;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether a failure is the caller's own connection breaking. The exception's type cannot say: an app gets the same
 * ones when it calls another service, or writes to another caller's response. So the connection is tried as well.
 */
public final class Disconnects {
    private static final String JETTY_EOF = "org.eclipse.jetty.io.EofException";
    private static final List<String> TYPES = List.of(
            JETTY_EOF,
            "java.nio.channels.ClosedChannelException",
            "org.apache.catalina.connector.ClientAbortException",
            "org.apache.coyote.CloseNowException",
            "org.springframework.web.context.request.async.AsyncRequestNotUsableException");

    private Disconnects() {}

    /** Returns the cause that says the caller went away, if it did. The request and response are of no use afterwards. */
    public static @Nullable IOException find(
            Throwable failure, HttpServletRequest request, HttpServletResponse response) {
        for (Throwable cause : Causes.of(failure)) {
            if (cause instanceof IOException io && hasDisconnectType(io) && isFromContainer(io)) {
                return isRecorded(io, request)
                                || cannotWrite(Wrappers.unwrap(response))
                                || cannotRead(Wrappers.unwrap(request))
                        ? io
                        : null;
            }
        }
        return null;
    }

    static boolean hasDisconnectType(Throwable failure) {
        return TYPES.stream().anyMatch(name -> Causes.is(failure, name));
    }

    // On Jetty a response that the app has closed looks like a broken one, so the exception's origin must fit too.
    private static boolean isFromContainer(IOException failure) {
        for (StackTraceElement frame : failure.getStackTrace()) {
            String name = frame.getClassName();
            if (frame.getModuleName() == null || !frame.getModuleName().equals("java.base")) {
                return name.startsWith("org.eclipse.jetty.")
                        ? !ContainerFailures.isFromJettyClient(failure)
                        : name.startsWith("org.apache.") || name.startsWith("org.springframework.web.");
            }
        }
        return false;
    }

    /** Tomcat notes a failed read on the request, and on HTTP/2 a second read does not fail. */
    private static boolean isRecorded(IOException failure, HttpServletRequest request) {
        return request.getAttribute(RequestDispatcher.ERROR_EXCEPTION) instanceof Throwable recorded
                && Causes.of(failure).contains(recorded);
    }

    private static boolean cannotWrite(HttpServletResponse response) {
        boolean committed = response.isCommitted();
        // Neither call may send a response that can still be replaced; with a length of 0, any write would.
        if (!committed && "0".equals(response.getHeader("Content-Length"))) {
            return false;
        }
        try {
            if (committed) {
                response.flushBuffer();
            }
            try {
                response.getOutputStream().write(new byte[0]);
                return false;
            } catch (IllegalStateException writerTaken) {
                return committed && response.getWriter().checkError();
            }
        } catch (IOException broken) {
            return true;
        } catch (IllegalStateException nonBlocking) {
            return false;
        }
    }

    private static boolean cannotRead(HttpServletRequest request) {
        try {
            try {
                request.getInputStream().read();
            } catch (IllegalStateException readerTaken) {
                request.getReader().read();
            }
            return false;
        } catch (IOException e) {
            return Causes.of(e).stream().anyMatch(Disconnects::hasDisconnectType);
        } catch (IllegalStateException nonBlocking) {
            return false;
        }
    }
}
