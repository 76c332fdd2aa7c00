package dev.junkfood.benchmarks.filters;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.benchmarks.harness.Comparison;
import dev.junkfood.benchmarks.harness.Effort;
import dev.junkfood.benchmarks.harness.Load;
import dev.junkfood.benchmarks.harness.Report;
import dev.junkfood.benchmarks.harness.Row;
import dev.junkfood.benchmarks.harness.Suite;
import dev.junkfood.web.App;
import dev.junkfood.web.ChainRouter;
import dev.junkfood.web.ErrorHandler;
import dev.junkfood.web.TransientSession;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.EnumSet;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.eclipse.jetty.ee11.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;

/** The {@code filters} suite: one servlet behind ErrorHandler, TransientSession and ChainRouter, and behind nothing. */
public record FiltersSuite(Effort effort, Report report) implements Suite {
    private static final int CONNECTIONS = 8;
    private static final byte[] BODY = "{\"name\":\"Sprocket\",\"color\":\"red\",\"price\":12.50}".getBytes(UTF_8);

    @Override
    public List<Row> rows() {
        return List.of(new Row("filters-vs-bare", this::compare));
    }

    private void compare(String name) throws Exception {
        // The router has a route that passes, so that it does its real work before the servlet answers.
        App passing = (request, response) -> ChainRouter.pass(response);
        Server filtered = jetty(List.of(new ErrorHandler(), new TransientSession(), ChainRouter.of(passing)));
        Server bare = jetty(List.of());
        try {
            filtered.start();
            bare.start();
            Comparison.alternate(effort.pick(0, 8, 15), () -> rate(filtered), () -> rate(bare));
            report.ratio(
                    name,
                    "0.95",
                    "bare Jetty; " + CONNECTIONS + " connections",
                    Comparison.alternate(effort.pick(1, 15, 41), () -> rate(filtered), () -> rate(bare)));
        } finally {
            filtered.stop();
            bare.stop();
        }
    }

    private double rate(Server server) {
        List<KeptConnection> opened = new CopyOnWriteArrayList<>();
        int port = server.getURI().getPort();
        ThreadLocal<KeptConnection> own = ThreadLocal.withInitial(() -> {
            KeptConnection connection = new KeptConnection(port);
            opened.add(connection);
            return connection;
        });
        try {
            return Load.lasting(CONNECTIONS, effort.millis(50, 1000, 1000))
                    .rate(number -> own.get().expect(BODY));
        } finally {
            opened.forEach(KeptConnection::close);
        }
    }

    private static Server jetty(List<Filter> filters) {
        ServletContextHandler context = new ServletContextHandler();
        filters.forEach(filter -> context.addFilter(filter, "/*", EnumSet.allOf(DispatcherType.class)));
        context.addServlet(new WidgetServlet(), "/*");
        Server server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        server.setHandler(context);
        return server;
    }

    private static final class WidgetServlet extends HttpServlet {
        private static final long serialVersionUID = 1;

        @Override
        protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
            response.setContentType("application/json");
            response.setContentLength(BODY.length);
            response.getOutputStream().write(BODY);
        }
    }
}
