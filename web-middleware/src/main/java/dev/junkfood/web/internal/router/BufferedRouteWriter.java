package dev.junkfood.web.internal.router;

import java.io.IOException;
import java.io.Writer;

/** A route's writer, which keeps its text until {@link RouteResponse} lets it through. */
final class BufferedRouteWriter extends Writer {
    private final RouteResponse response;
    private final Writer target;
    private final StringBuilder held = new StringBuilder();

    BufferedRouteWriter(RouteResponse response, Writer target) {
        this.response = response;
        this.target = target;
    }

    void sendHeld() throws IOException {
        if (!held.isEmpty()) {
            target.write(held.toString());
            clear();
        }
    }

    void clear() {
        held.setLength(0);
    }

    @Override
    public void write(char[] text, int offset, int length) throws IOException {
        if (response.canBuffer((long) held.length() + length)) {
            held.append(text, offset, length);
        } else if (response.startsSending()) {
            target.write(text, offset, length);
        }
    }

    @Override
    public void write(String text, int offset, int length) throws IOException {
        if (response.canBuffer((long) held.length() + length)) {
            held.append(text, offset, offset + length);
        } else if (response.startsSending()) {
            target.write(text, offset, length);
        }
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
}
