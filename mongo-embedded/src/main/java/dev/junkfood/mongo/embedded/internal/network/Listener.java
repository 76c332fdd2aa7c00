package dev.junkfood.mongo.embedded.internal.network;

import dev.junkfood.mongo.embedded.internal.command.Engine;
import dev.junkfood.mongo.embedded.internal.storage.StartupFailure;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Accepts clients on the loopback address, and gives each a thread. */
public final class Listener implements AutoCloseable {
    public static final String HOST = "127.0.0.1";

    private static final Logger LOG = LoggerFactory.getLogger(Listener.class);
    private static final int BACKLOG = 512;

    private final ServerSocket server;
    private final Map<Thread, Socket> clients = new ConcurrentHashMap<>();
    private @Nullable Thread acceptor;

    public Listener(int port) {
        if (port < 0 || port > 0xFFFF) {
            throw new StartupFailure(port + " is not a port. Use 1 to 65535, or 0 for a free one.", null);
        }
        try {
            server = new ServerSocket(port, BACKLOG, InetAddress.getByAddress(HOST, new byte[] {127, 0, 0, 1}));
        } catch (IOException failure) {
            throw new StartupFailure(
                    "The embedded MongoDB server cannot listen on " + HOST + ":" + port + " (" + failure.getMessage()
                            + "). Stop what is using the port, or choose another; 0 picks a free one.",
                    failure);
        }
    }

    public int port() {
        return server.getLocalPort();
    }

    public void serve(Engine engine) {
        acceptor = thread("accept", () -> accept(engine));
        acceptor.start();
    }

    private void accept(Engine engine) {
        while (!server.isClosed()) {
            try {
                Socket socket = server.accept();
                // Threads are forgotten here rather than by themselves, so that close() can wait for every live one.
                clients.keySet().removeIf(thread -> !thread.isAlive());
                Thread thread = thread("client-" + socket.getPort(), () -> talk(socket, engine));
                clients.put(thread, socket);
                thread.start();
            } catch (IOException failure) {
                if (!server.isClosed()) {
                    LOG.warn("The embedded server could not accept a client: {}", failure.getMessage());
                    LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
                }
            }
        }
    }

    private static void talk(Socket socket, Engine engine) {
        try (socket) {
            new Connection(engine).serve(socket);
        } catch (IOException gone) {
            LOG.trace("A client went away: {}", gone.getMessage());
        }
    }

    private Thread thread(String job, Runnable work) {
        Thread thread = new Thread(work, "mongo-embedded-" + port() + "-" + job);
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public void close() {
        shut(server);
        if (acceptor != null) {
            join(acceptor);
        }
        clients.values().forEach(Listener::shut);
        clients.keySet().forEach(Listener::join);
        clients.clear();
    }

    private static void shut(Closeable socket) {
        try {
            socket.close();
        } catch (IOException failure) {
            LOG.debug("A socket did not close cleanly.", failure);
        }
    }

    /** An interrupt must not let the journal close under a running command, so it is kept for later. */
    private static void join(Thread thread) {
        boolean interrupted = false;
        while (thread.isAlive()) {
            try {
                thread.join();
            } catch (InterruptedException later) {
                interrupted = true;
            }
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }
}
