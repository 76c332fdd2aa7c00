package dev.junkfood.web;

import dev.junkfood.web.internal.servlet.EmptyConfig;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;

/** One step of a {@link Stack}: a filter, or a group of mounted apps. */
sealed interface Step permits Step.Use, Mounts {
    void init(ServletContext context) throws ServletException;

    void destroy();

    record Use(Filter filter) implements Step {
        @Override
        public void init(ServletContext context) throws ServletException {
            filter.init(new EmptyConfig(filter.getClass().getName(), context));
        }

        @Override
        public void destroy() {
            filter.destroy();
        }
    }
}
