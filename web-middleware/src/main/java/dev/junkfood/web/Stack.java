package dev.junkfood.web;

import dev.junkfood.web.internal.mount.MountPath;
import dev.junkfood.web.internal.mount.MountedRequest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Filters and mounted apps composed into one app, as Rack's {@code use}, {@code map} and {@code run} compose them.
 * Mount it with {@link #toServlet()} or {@link #toFilter()}. It initialises and destroys what it holds. Thread-safe.
 */
public final class Stack implements App {
    private final List<Step> steps;
    private final @Nullable App app;
    private volatile boolean ready;

    private Stack(List<Step> steps, @Nullable App app) {
        this.steps = List.copyOf(steps);
        this.app = app;
    }

    /** Starts an empty stack. */
    public static Builder builder() {
        return new Builder();
    }

    @Override
    public void handle(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
        enter(request, response, null);
    }

    /**
     * Returns this stack as a filter. Prefixes are then relative to the context, and a stack with no {@code run} app
     * hands what it does not map to the rest of the container's chain.
     */
    public Filter toFilter() {
        return new Filter() {
            @Override
            public void init(FilterConfig config) throws ServletException {
                Stack.this.init(config.getServletContext());
            }

            @Override
            public void doFilter(ServletRequest request, ServletResponse response, FilterChain rest)
                    throws IOException, ServletException {
                enter((HttpServletRequest) request, response, rest);
            }

            @Override
            public void destroy() {
                Stack.this.destroy();
            }
        };
    }

    @Override
    public synchronized void init(ServletContext context) throws ServletException {
        if (ready) {
            return;
        }
        for (Step step : steps) {
            step.init(context);
        }
        if (app != null) {
            app.init(context);
        }
        ready = true;
    }

    @Override
    public synchronized void destroy() {
        if (!ready) {
            return;
        }
        ready = false;
        if (app != null) {
            app.destroy();
        }
        for (int i = steps.size() - 1; i >= 0; i--) {
            steps.get(i).destroy();
        }
    }

    private void enter(HttpServletRequest request, ServletResponse response, @Nullable FilterChain rest)
            throws IOException, ServletException {
        if (!ready) {
            init(request.getServletContext());
        }
        if (request.getDispatcherType() == DispatcherType.ASYNC) {
            MountedRequest.unmount(request, this);
        }
        new Position(0, rest).doFilter(request, response);
    }

    /** What is left of the stack from one step on. */
    private final class Position implements FilterChain {
        private final int index;
        private final @Nullable FilterChain rest;

        Position(int index, @Nullable FilterChain rest) {
            this.index = index;
            this.rest = rest;
        }

        @Override
        public void doFilter(ServletRequest anyRequest, ServletResponse anyResponse)
                throws IOException, ServletException {
            HttpServletRequest request = (HttpServletRequest) anyRequest;
            HttpServletResponse response = (HttpServletResponse) anyResponse;
            if (index < steps.size()) {
                Step step = steps.get(index);
                Position next = new Position(index + 1, rest);
                if (step instanceof Mounts mounts) {
                    mounts.route(Stack.this, MountPath.of(request, rest != null), request, response, next);
                } else {
                    ((Step.Use) step).filter().doFilter(request, response, next);
                }
            } else if (app != null) {
                MountPath path = MountPath.of(request, rest != null);
                app.handle(MountedRequest.at(Stack.this, path, request, response), response);
            } else if (rest != null) {
                rest.doFilter(request, response);
            } else {
                ChainRouter.notFound(response);
            }
        }
    }

    /** Collects a stack's parts, outermost first. Not thread-safe. */
    public static final class Builder {
        private final List<Step> steps = new ArrayList<>();

        private Builder() {}

        /** Wraps everything that is added after this call in the filter. */
        public Builder use(Filter filter) {
            steps.add(new Step.Use(Objects.requireNonNull(filter, "filter")));
            return this;
        }

        /**
         * Mounts a stack of its own under the prefix; see {@link #map(String, App)}.
         *
         * @throws IllegalArgumentException if the prefix is not a plain path, or no request could reach it
         */
        public Builder map(String prefix, Function<Builder, Stack> stack) {
            return map(prefix, stack.apply(new Builder()));
        }

        /**
         * Mounts an app under a prefix such as {@code /api}. The longest prefix that matches whole path segments wins.
         * The app sees the prefix at the end of its servlet path, and the rest as its path info.
         *
         * @throws IllegalArgumentException if the prefix is not a plain path, or no request could reach it
         */
        public Builder map(String prefix, App app) {
            Objects.requireNonNull(app, "app");
            if (!prefix.startsWith("/") || prefix.contains("*") || prefix.contains("//")) {
                throw new IllegalArgumentException(
                        "The prefix \"" + prefix + "\" is not a plain path. Write it like \"/api\", with no wildcard.");
            }
            String path = prefix.endsWith("/") ? prefix.substring(0, prefix.length() - 1) : prefix;
            int last = steps.size() - 1;
            for (int i = 0; i <= last; i++) {
                if (steps.get(i) instanceof Mounts mounts && (i == last ? mounts.has(path) : mounts.covers(path))) {
                    throw new IllegalArgumentException("No request can reach \"" + prefix
                            + "\": an earlier map(...) takes it. Remove one, or map the longer prefix first.");
                }
            }
            if (last >= 0 && steps.get(last) instanceof Mounts mounts) {
                steps.set(last, mounts.with(path, app));
            } else {
                steps.add(Mounts.NONE.with(path, app));
            }
            return this;
        }

        /** Ends the stack with the app that gets every request that no prefix takes. */
        public Stack run(App app) {
            return new Stack(steps, Objects.requireNonNull(app, "app"));
        }

        /** Ends the stack with no app: what no prefix takes gets 404 with {@code X-Cascade: pass}. */
        public Stack build() {
            return new Stack(steps, null);
        }
    }
}
