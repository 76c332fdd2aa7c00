package dev.junkfood.web.internal.lint;

import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Consumer;

/** One call of an app or a filter. It knows when the request ends, and words the reports. */
public final class LintedCall {
    /** What is called. */
    public interface Target {
        void handle(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException;
    }

    private final String description;
    private final Consumer<String> problems;
    private final LintedRequest request;
    private final LintedResponse response;
    private volatile boolean returned;
    private volatile boolean async;
    private volatile boolean completed;

    public LintedCall(HttpServletRequest request, HttpServletResponse response, Consumer<String> problems) {
        this.description = request.getMethod() + " " + request.getRequestURI();
        this.problems = problems;
        this.response = new LintedResponse(this, request, response);
        this.request = new LintedRequest(this, request);
        this.request.pairWith(this.response);
    }

    public void run(Target target) throws IOException, ServletException {
        try {
            target.handle(request, response);
            if (!async) {
                response.checkBody();
            }
        } finally {
            returned = true;
        }
    }

    void startAsync() {
        async = true;
    }

    boolean isAsync() {
        return async;
    }

    void complete() {
        completed = true;
    }

    /** Returns whether the request is still going, and reports the action if it is not. */
    boolean allows(String action) {
        boolean ended = returned && (!async || completed);
        if (ended) {
            reportCall(action + " after the request had ended, when the container may be using it for another."
                    + " Call startAsync() first, and complete() last.");
        }
        return !ended;
    }

    void report(String problem) {
        problems.accept(description + ": " + problem);
    }

    /** Reports a problem with the line of code that is causing it now. */
    void reportCall(String problem) {
        report(problem
                + StackWalker.getInstance()
                        .walk(frames -> frames.filter(frame -> !isLibrary(frame.getClassName()))
                                .findFirst())
                        .map(frame -> " (" + frame.getFileName() + ":" + frame.getLineNumber() + ")")
                        .orElse(""));
    }

    private static boolean isLibrary(String className) {
        return className.startsWith("java.")
                || className.startsWith("jakarta.")
                || className.startsWith("dev.junkfood.web.internal.")
                || className.equals("dev.junkfood.web.ChainRouter");
    }
}
