package dev.junkfood.web;

import dev.junkfood.web.internal.servlet.EmptyConfig;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** A servlet as an app. */
final class ServletApp implements App {
    private final Servlet servlet;
    private volatile boolean ready;
    private boolean owned;

    ServletApp(Servlet servlet) {
        this.servlet = servlet;
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        if (!ready) {
            init(request.getServletContext());
        }
        servlet.service(request, response);
    }

    @Override
    public synchronized void init(ServletContext context) throws ServletException {
        if (!ready && (owned || servlet.getServletConfig() == null)) {
            owned = true;
            servlet.init(new EmptyConfig(servlet.getClass().getName(), context));
        }
        ready = true;
    }

    @Override
    public synchronized void destroy() {
        if (ready && owned) {
            servlet.destroy();
        }
        ready = false;
    }
}
