package dev.junkfood.web.internal.servlet;

import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A request wrapper that stays in force, with its response, when the app goes async. */
public class AsyncAwareRequest extends HttpServletRequestWrapper {
    private @Nullable ServletResponse response;

    public AsyncAwareRequest(HttpServletRequest request) {
        super(request);
    }

    public final void pairWith(ServletResponse paired) {
        response = paired;
    }

    // The container's own startAsync() would hand the app the unwrapped request and response.
    @Override
    public AsyncContext startAsync() {
        return startAsync(this, Objects.requireNonNull(response));
    }
}
