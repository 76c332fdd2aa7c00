package dev.junkfood.web;

import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Objects;

/** Answers HTTP requests. An app is called from many threads at once. */
@FunctionalInterface
public interface App {

    /**
     * Answers one request, of any method.
     *
     * @throws IOException if reading the request or writing the response fails
     * @throws ServletException if the app cannot answer for another reason
     */
    void handle(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException;

    /**
     * Called before the first request by the servlet, stack or router that holds this app. Does nothing by default.
     *
     * @throws ServletException if the app cannot start
     */
    default void init(ServletContext context) throws ServletException {}

    /** Called when the container shuts down the servlet, stack or router that holds this app. Does nothing by default. */
    default void destroy() {}

    /** Returns a servlet that gives this app every request. Register it as async-supported if the app goes async. */
    default HttpServlet toServlet() {
        return new AppServlet(this);
    }

    /** Adapts a servlet. Unless it is initialised already, the app initialises it, with no parameters, and destroys it. */
    static App of(Servlet servlet) {
        return new ServletApp(Objects.requireNonNull(servlet, "servlet"));
    }
}
