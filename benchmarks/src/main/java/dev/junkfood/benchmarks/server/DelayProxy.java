package dev.junkfood.benchmarks.server;

import com.mongodb.ServerAddress;
import dev.junkfood.benchmarks.harness.Load;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;

/** A proxy on loopback that makes each round trip longer by a fixed time, however large the request. */
public final class DelayProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final ServerAddress target;
    private final Duration delay;

    /** Starts listening on a free port. */
    public DelayProxy(ServerAddress target, Duration delay) throws IOException {
        this.target = target;
        this.delay = delay;
        spawn(this::accept);
    }

    /** Returns where it listens. */
    public ServerAddress address() {
        return new ServerAddress(listener.getInetAddress(), listener.getLocalPort());
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }

    private void accept() {
        try {
            while (true) {
                Socket client = adopt(listener.accept());
                Socket server = adopt(new Socket(target.getHost(), target.getPort()));
                AtomicBoolean answered = new AtomicBoolean(true);
                spawn(() -> copy(server, client, () -> answered.set(true)));
                spawn(() -> copy(client, server, () -> {
                    if (answered.getAndSet(false)) {
                        Load.pause(delay);
                    }
                }));
            }
        } catch (IOException e) {
            if (!listener.isClosed()) {
                throw new UncheckedIOException(e);
            }
        }
    }

    private Socket adopt(Socket socket) throws IOException {
        sockets.add(socket);
        socket.setTcpNoDelay(true);
        return socket;
    }

    private static void copy(Socket from, Socket to, Runnable beforeEachPiece) {
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = from.getInputStream();
                OutputStream out = to.getOutputStream()) {
            for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
                beforeEachPiece.run();
                out.write(buffer, 0, length);
            }
        } catch (IOException ignored) {
            // One end hung up, and now the other sees that too.
        }
    }

    private static void spawn(Runnable work) {
        Thread thread = new Thread(work, "delay-proxy");
        thread.setDaemon(true);
        thread.start();
    }
}
