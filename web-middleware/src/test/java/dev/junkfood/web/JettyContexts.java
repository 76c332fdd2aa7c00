package dev.junkfood.web;

import jakarta.servlet.ServletContainerInitializer;
import java.nio.file.Path;
import org.eclipse.jetty.server.handler.ContextHandler;

/** Jetty has one set of classes for Servlet 6.0 and another for 6.1, with the same methods and no common type. */
final class JettyContexts {
    private JettyContexts() {}

    static ContextHandler create(Path webapp, ServletContainerInitializer setup) throws ReflectiveOperationException {
        String root = "org.eclipse.jetty." + (Container.SERVLET_6_1 ? "ee11" : "ee10");
        int withSessions = 1;
        Object context = webapp == null
                ? Class.forName(root + ".servlet.ServletContextHandler")
                        .getConstructor(int.class)
                        .newInstance(withSessions)
                : Class.forName(root + ".webapp.WebAppContext")
                        .getConstructor(String.class, String.class)
                        .newInstance(webapp.toString(), "/");
        context.getClass()
                .getMethod("addServletContainerInitializer", ServletContainerInitializer.class)
                .invoke(context, setup);
        return (ContextHandler) context;
    }
}
