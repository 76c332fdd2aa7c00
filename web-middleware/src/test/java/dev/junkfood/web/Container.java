package dev.junkfood.web;

import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletRegistration;
import java.net.http.HttpClient.Version;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.logging.LogManager;
import org.apache.catalina.Context;
import org.apache.catalina.startup.Tomcat;
import org.apache.coyote.http2.Http2Protocol;
import org.eclipse.jetty.http2.server.HTTP2CServerConnectionFactory;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.server.handler.ContextHandler;
import org.eclipse.jetty.server.handler.ContextHandlerCollection;
import org.eclipse.jetty.server.handler.DefaultHandler;

/** The containers and protocols that every test runs on, each on a loopback port. */
enum Container {
    JETTY(Version.HTTP_1_1),
    TOMCAT(Version.HTTP_1_1),
    JETTY_HTTP2(Version.HTTP_2),
    TOMCAT_HTTP2(Version.HTTP_2);

    /** The build runs the tests twice, and sets this property when the classpath has Servlet 6.0. */
    static final boolean SERVLET_6_1 =
            System.getProperty("servlet.version", "6.1").equals("6.1");

    final Version version;

    Container(Version version) {
        this.version = version;
    }

    boolean isJetty() {
        return this == JETTY || this == JETTY_HTTP2;
    }

    Site start(Path webapp, Consumer<ServletContext> setup) throws Exception {
        return start(webapp, setup, false);
    }

    Site start(App app, String mapping) throws Exception {
        return start(null, servlet(app, mapping), false);
    }

    Site startCompressing(App app) throws Exception {
        return start(null, servlet(app, "/*"), true);
    }

    private static Consumer<ServletContext> servlet(App app, String mapping) {
        return context -> {
            ServletRegistration.Dynamic servlet = context.addServlet("app", app.toServlet());
            servlet.setAsyncSupported(true);
            servlet.setLoadOnStartup(1);
            servlet.addMapping(mapping);
        };
    }

    private Site start(Path webapp, Consumer<ServletContext> setup, boolean compress) throws Exception {
        ServletContainerInitializer initializer = (classes, context) -> setup.accept(context);
        return isJetty() ? jetty(webapp, initializer, compress) : tomcat(webapp, initializer, compress);
    }

    private Site jetty(Path webapp, ServletContainerInitializer setup, boolean compress) throws Exception {
        Server server = new Server();
        HttpConfiguration http = new HttpConfiguration();
        ServerConnector connector = new ServerConnector(
                server, 1, 1, new HttpConnectionFactory(http), new HTTP2CServerConnectionFactory(http));
        connector.setHost("127.0.0.1");
        server.addConnector(connector);
        Handler context = JettyContexts.create(webapp, setup);
        Handler empty = new ContextHandler(new DefaultHandler(), Site.EMPTY_CONTEXT);
        ContextHandlerCollection contexts = new ContextHandlerCollection();
        contexts.setHandlers(compress ? gzip(context) : context, empty);
        server.setHandler(contexts);
        server.start();
        return new Site(connector.getLocalPort(), version, server::stop);
    }

    @SuppressWarnings("removal") // It is what Jetty 12.0 and Spring Boot 3 have.
    private static Handler gzip(Handler context) {
        return new org.eclipse.jetty.server.handler.gzip.GzipHandler(context);
    }

    private Site tomcat(Path webapp, ServletContainerInitializer setup, boolean compress) throws Exception {
        String scratch = Files.createTempDirectory(
                        Files.createDirectories(Path.of("target", "containers").toAbsolutePath()), name())
                .toString();
        LogManager.getLogManager().reset();
        Tomcat tomcat = new Tomcat();
        tomcat.setBaseDir(scratch);
        tomcat.setPort(0);
        tomcat.getConnector().setProperty("address", "127.0.0.1");
        tomcat.getConnector().setProperty("compression", compress ? "force" : "off");
        Http2Protocol http2 = new Http2Protocol();
        // The tests' many small frames and cancelled requests on one connection would pass for abuse.
        http2.setOverheadCountFactor(0);
        http2.setOverheadResetFactor(0);
        http2.setOverheadDataThreshold(0);
        http2.setOverheadWindowUpdateThreshold(0);
        tomcat.getConnector().addUpgradeProtocol(http2);
        tomcat.setAddDefaultWebXmlToWebapp(false);
        tomcat.addContext(Site.EMPTY_CONTEXT, scratch);
        Context context = webapp == null ? tomcat.addContext("", scratch) : tomcat.addWebapp("", webapp.toString());
        context.getJarScanner().setJarScanFilter((type, name) -> false);
        context.addServletContainerInitializer(setup, null);
        tomcat.start();
        return new Site(tomcat.getConnector().getLocalPort(), version, () -> {
            tomcat.stop();
            tomcat.destroy();
        });
    }
}
