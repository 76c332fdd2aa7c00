package dev.junkfood.web.internal.router;

import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A route's output stream, which keeps its bytes until {@link RouteResponse} lets them through. */
final class BufferedRouteStream extends ServletOutputStream {
    private final RouteResponse response;
    private final ServletOutputStream target;
    private final ByteArrayOutputStream held = new ByteArrayOutputStream(0);

    BufferedRouteStream(RouteResponse response, ServletOutputStream target) {
        this.response = response;
        this.target = target;
    }

    void sendHeld() throws IOException {
        if (held.size() > 0) {
            held.writeTo(target);
            clear();
        }
    }

    void clear() {
        held.reset();
    }

    @Override
    public void write(int value) throws IOException {
        if (response.canBuffer(held.size() + 1L)) {
            held.write(value);
        } else if (response.startsSending()) {
            target.write(value);
        }
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (response.canBuffer((long) held.size() + length)) {
            held.write(bytes, offset, length);
        } else if (response.startsSending()) {
            target.write(bytes, offset, length);
        }
    }

    // The inherited print() refuses anything past ISO-8859-1, whatever charset the response declares.
    @Override
    public void print(@Nullable String text) throws IOException {
        write(String.valueOf(text).getBytes(response.getCharacterEncoding()));
    }

    @Override
    public void flush() throws IOException {
        if (response.startsSending()) {
            target.flush();
        }
    }

    @Override
    public void close() throws IOException {
        if (response.startsSending()) {
            target.close();
        }
    }

    @Override
    public boolean isReady() {
        return target.isReady();
    }

    @Override
    public void setWriteListener(WriteListener listener) {
        target.setWriteListener(listener);
    }
}
