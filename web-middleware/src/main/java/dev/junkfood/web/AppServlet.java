package dev.junkfood.web;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** An app as a servlet. */
final class AppServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;

    private final transient App app;

    AppServlet(App app) {
        this.app = app;
    }

    @Override
    public void init() throws ServletException {
        app.init(getServletContext());
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
            throws IOException, ServletException {
        app.handle(request, response);
    }

    @Override
    public void destroy() {
        app.destroy();
    }
}
