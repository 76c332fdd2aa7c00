package dev.junkfood.ceb.faults;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;

/** A TCP proxy on loopback that can cut its connections, swallow replies, be slow, or pass nothing at all. */
final class FaultyProxy implements AutoCloseable {
    enum Mode {
        WELL,
        SWALLOW_REPLIES,
        HANG,
        /** Leaves requests in the sockets' buffers, so that a large one blocks its writer. */
        STOP_READING,
        REFUSE
    }

    private final ServerSocket listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool(task -> new Thread(task, "proxy"));
    private final AtomicLong swallowed = new AtomicLong();
    private final Target target;
    private volatile Mode mode = Mode.WELL;
    private volatile long nanosPerByte;

    FaultyProxy(Target target) throws IOException {
        this.target = target;
        // A small, fixed buffer keeps the system from taking in megabytes on the proxy's behalf.
        listener.setReceiveBufferSize(1 << 16);
        threads.execute(this::accept);
    }

    String uri() {
        return target.through(listener.getLocalPort());
    }

    /** A connection that has lost bytes is of no more use, so every change cuts them all, but for one that starts a loss. */
    void set(Mode next) {
        mode = next;
        if (next == Mode.WELL || next == Mode.REFUSE) {
            sockets.forEach(this::cut);
        }
    }

    /** Limits each connection, in each direction. */
    void limit(long bytesPerSecond) {
        nanosPerByte = TimeUnit.SECONDS.toNanos(1) / bytesPerSecond;
    }

    Mode mode() {
        return mode;
    }

    long swallowed() {
        return swallowed.get();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        set(Mode.REFUSE);
        threads.shutdownNow();
    }

    private void accept() {
        while (!listener.isClosed()) {
            try {
                Socket client = listener.accept();
                sockets.add(client);
                threads.execute(() -> connect(client));
            } catch (IOException closed) {
                return;
            }
        }
    }

    private void connect(Socket client) {
        try (Socket server = target.connect(client)) {
            client.setTcpNoDelay(true);
            server.setTcpNoDelay(true);
            if (mode != Mode.REFUSE) {
                threads.execute(() -> pump(server, client, true));
                pump(client, server, false);
            }
        } catch (IOException serverIsDown) {
            // The client sees its connection close, as it would with no proxy.
        } finally {
            cut(client);
        }
    }

    private void pump(Socket from, Socket to, boolean replies) {
        byte[] buffer = new byte[16_384];
        boolean broken = false;
        try {
            for (int read = from.getInputStream().read(buffer);
                    read > 0;
                    read = from.getInputStream().read(buffer)) {
                while (mode == Mode.STOP_READING && !from.isClosed()) {
                    LockSupport.parkNanos(10_000_000);
                }
                LockSupport.parkNanos(read * nanosPerByte);
                broken |= mode == Mode.HANG || (replies && mode == Mode.SWALLOW_REPLIES);
                if (broken) {
                    swallowed.incrementAndGet();
                } else {
                    to.getOutputStream().write(buffer, 0, read);
                }
            }
        } catch (IOException wasCut) {
            // Either side may go away at any time.
        } finally {
            cut(to);
        }
    }

    private void cut(Socket socket) {
        sockets.remove(socket);
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
