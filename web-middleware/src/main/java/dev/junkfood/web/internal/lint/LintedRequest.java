package dev.junkfood.web.internal.lint;

import dev.junkfood.web.internal.servlet.AsyncAwareRequest;
import dev.junkfood.web.internal.servlet.OnComplete;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletInputStream;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Follows a request through async work, and refuses to read its input once it has ended. */
final class LintedRequest extends AsyncAwareRequest {
    private final LintedCall call;

    LintedRequest(LintedCall call, HttpServletRequest request) {
        super(request);
        this.call = call;
    }

    @Override
    public AsyncContext startAsync(ServletRequest request, ServletResponse response) {
        checkActive();
        AsyncContext context = super.startAsync(request, response);
        call.startAsync();
        context.addListener(new OnComplete(call::complete));
        return watch(context);
    }

    @Override
    public AsyncContext getAsyncContext() {
        return watch(super.getAsyncContext());
    }

    // A listener hears of complete() only later, when the next line of the app has already run.
    private AsyncContext watch(AsyncContext context) {
        return (AsyncContext) Proxy.newProxyInstance(
                AsyncContext.class.getClassLoader(),
                new Class<?>[] {AsyncContext.class},
                (proxy, method, arguments) -> {
                    if (method.getName().equals("complete")) {
                        call.complete();
                    }
                    try {
                        return method.invoke(context, arguments);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                });
    }

    @Override
    public ServletInputStream getInputStream() throws IOException {
        checkActive();
        return super.getInputStream();
    }

    @Override
    public BufferedReader getReader() throws IOException {
        checkActive();
        return super.getReader();
    }

    @Override
    public @Nullable String getParameter(String name) {
        checkActive();
        return super.getParameter(name);
    }

    @Override
    public Map<String, String[]> getParameterMap() {
        checkActive();
        return super.getParameterMap();
    }

    @Override
    public @Nullable String getHeader(String name) {
        checkActive();
        return super.getHeader(name);
    }

    private void checkActive() {
        if (!call.allows("The request was used")) {
            throw new IllegalStateException("The request has ended. Copy what you need from it before then.");
        }
    }
}
