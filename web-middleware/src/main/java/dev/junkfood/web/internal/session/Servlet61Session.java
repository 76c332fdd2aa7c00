package dev.junkfood.web.internal.session;

import jakarta.servlet.ServletContext;
import org.jspecify.annotations.Nullable;

/** Adds the method whose return type Servlet 6.0 lacks. There, it would make any reflection on a session fail. */
final class Servlet61Session extends OneRequestSession {
    Servlet61Session(ServletContext context) {
        super(context);
    }

    /** There is no accessor, because the session does not outlive its request. */
    @Override
    public @Nullable Accessor getAccessor() {
        checkValid();
        return null;
    }
}
