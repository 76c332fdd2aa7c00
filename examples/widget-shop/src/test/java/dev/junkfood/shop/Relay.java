package dev.junkfood.shop;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A TCP relay between two loopback ports, which a test can hang or cut. */
final class Relay implements AutoCloseable {
    enum State {
        UP,
        HANGING,
        DOWN
    }

    private final ServerSocket listener = new ServerSocket(0, 200, InetAddress.getLoopbackAddress());
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private volatile State state = State.UP;

    Relay(int target) throws IOException {
        threads.execute(() -> {
            while (!listener.isClosed()) {
                try {
                    Socket client = listener.accept();
                    Socket server = new Socket(InetAddress.getLoopbackAddress(), target);
                    sockets.addAll(List.of(client, server));
                    threads.execute(() -> copy(client, server));
                    threads.execute(() -> copy(server, client));
                } catch (IOException closed) {
                    return;
                }
            }
        });
    }

    int port() {
        return listener.getLocalPort();
    }

    /** A hang leaves the connections open. Any other change drops them, since they may have lost bytes. */
    void set(State next) throws IOException {
        state = next;
        if (next != State.HANGING) {
            for (Socket socket : sockets) {
                socket.close();
            }
        }
    }

    private void copy(Socket from, Socket to) {
        byte[] buffer = new byte[16_384];
        try (from;
                to) {
            to.setTcpNoDelay(true);
            for (int count; (count = from.getInputStream().read(buffer)) >= 0 && state != State.DOWN; ) {
                if (state == State.UP) {
                    to.getOutputStream().write(buffer, 0, count);
                }
            }
        } catch (IOException dropped) {
            sockets.remove(from);
        }
    }

    @Override
    public void close() throws IOException {
        listener.close();
        set(State.DOWN);
        threads.shutdown();
    }
}
