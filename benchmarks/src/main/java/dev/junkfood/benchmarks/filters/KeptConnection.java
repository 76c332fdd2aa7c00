package dev.junkfood.benchmarks.filters;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.junkfood.benchmarks.harness.Check;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Arrays;

/** The least HTTP client that will do, since the time that a client takes would hide the server's. */
final class KeptConnection {
    private static final byte[] REQUEST =
            "GET /widgets/1 HTTP/1.1\r\nHost: localhost\r\nAccept: application/json\r\n\r\n".getBytes(US_ASCII);
    private static final byte[] OK = "HTTP/1.1 200 ".getBytes(US_ASCII);

    private final byte[] buffer = new byte[4096];
    private final Socket socket;

    KeptConnection(int port) {
        try {
            socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setTcpNoDelay(true);
            socket.setSoTimeout(30_000);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Makes a request, and throws unless the answer is 200 with this body. */
    void expect(byte[] body) {
        try {
            socket.getOutputStream().write(REQUEST);
            int length = 0;
            do {
                int read = socket.getInputStream().read(buffer, length, buffer.length - length);
                Check.that(read > 0, "The answer did not end with the expected body.");
                length += read;
                Check.that(
                        length < OK.length || Arrays.equals(buffer, 0, OK.length, OK, 0, OK.length),
                        "The status was not 200.");
            } while (length < body.length
                    || !Arrays.equals(buffer, length - body.length, length, body, 0, body.length));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
