package dev.junkfood.web;

import dev.junkfood.web.internal.lint.LintedCall;
import dev.junkfood.web.internal.lint.LintedFilter;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;

/**
 * For tests: wraps apps and filters, and notes what they do that would break a stack, such as passing after a flush or
 * writing after the request has ended. It collects problems and does not throw them, since an {@link ErrorHandler} or
 * another thread would hide the exception. Thread-safe.
 */
public final class Lint {
    private final Set<String> problems = new CopyOnWriteArraySet<>();

    /** Makes a lint that has seen no problem. */
    public Lint() {}

    /** Returns the app with its use of the request and response checked. */
    public App app(App app) {
        Objects.requireNonNull(app, "app");
        return new App() {
            @Override
            public void handle(HttpServletRequest request, HttpServletResponse response)
                    throws IOException, ServletException {
                new LintedCall(request, response, problems::add).run(app::handle);
            }

            @Override
            public void init(ServletContext context) throws ServletException {
                app.init(context);
            }

            @Override
            public void destroy() {
                app.destroy();
            }
        };
    }

    /** Returns the filter with its use of the chain checked, and the use of the request and response by it and all behind it. */
    public Filter filter(Filter filter) {
        return new LintedFilter(Objects.requireNonNull(filter, "filter"), problems::add);
    }

    /** Returns each problem so far once, oldest first, with the request, the remedy and, for a call, the line that made it. */
    public List<String> problems() {
        return List.copyOf(problems);
    }

    /**
     * Fails the test if there has been a problem.
     *
     * @throws AssertionError if {@link #problems()} is not empty; its message lists them
     */
    public void assertNoProblems() {
        if (!problems.isEmpty()) {
            throw new AssertionError("The lint found:\n" + String.join("\n", problems));
        }
    }
}
