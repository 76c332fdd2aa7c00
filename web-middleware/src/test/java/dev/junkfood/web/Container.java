package dev.junkfood.web;

import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.logging.LogManager;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.ee11.webapp.WebAppContext;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;

/** The containers that every test runs on, each on a loopback port. */
enum Container {
    JETTY {
        @Override
        Site start(Path webapp, ServletContainerInitializer setup, Path scratch) throws Exception {
            Server server = new Server();
            ServerConnector connector = new ServerConnector(server, 1, 1);
            connector.setHost("127.0.0.1");
            server.addConnector(connector);
            ServletContextHandler context = webapp == null
                    ? new ServletContextHandler(ServletContextHandler.SESSIONS)
                    : new WebAppContext(webapp.toString(), "/");
            context.addServletContainerInitializer(setup);
            server.setHandler(context);
            server.start();
            return new Site(connector.getLocalPort(), server::stop);
        }
    },
    TOMCAT {
        @Override
        Site start(Path webapp, ServletContainerInitializer setup, Path scratch) throws Exception {
            LogManager.getLogManager().reset();
            Tomcat tomcat = new Tomcat();
            tomcat.setBaseDir(scratch.toString());
            tomcat.setPort(0);
            tomcat.getConnector().setProperty("address", "127.0.0.1");
            tomcat.setAddDefaultWebXmlToWebapp(false);
            Context context = webapp == null
                    ? tomcat.addContext("", scratch.toString())
                    : tomcat.addWebapp("", webapp.toString());
            context.getJarScanner().setJarScanFilter((type, name) -> false);
            context.addServletContainerInitializer(setup, null);
            tomcat.start();
            return new Site(tomcat.getConnector().getLocalPort(), () -> {
                tomcat.stop();
                tomcat.destroy();
            });
        }
    };

    abstract Site start(Path webapp, ServletContainerInitializer setup, Path scratch) throws Exception;

    Site start(Path webapp, Consumer<ServletContext> setup) throws Exception {
        Path scratch = Files.createTempDirectory(
                Files.createDirectories(Path.of("target", "containers").toAbsolutePath()), name());
        return start(webapp, (classes, context) -> setup.accept(context), scratch);
    }

    Site start(App app, String mapping) throws Exception {
        return start(null, context -> {
            ServletRegistration.Dynamic servlet = context.addServlet("app", app.toServlet());
            servlet.setAsyncSupported(true);
            servlet.setLoadOnStartup(1);
            servlet.addMapping(mapping);
        });
    }
}
