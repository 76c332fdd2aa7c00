package dev.junkfood.codec;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Objects;

/** Collects bytes and encodes them a buffer of whole groups at a time. */
final class EncodingStream extends OutputStream {
    private final Encoder encoder;
    private final OutputStream out;
    private final byte[] buffer;
    private int held;
    private long characters;
    private boolean closed;

    EncodingStream(Encoder encoder, OutputStream out) {
        this.encoder = encoder;
        this.out = out;
        this.buffer = new byte[encoder.groupBytes * 2048];
    }

    @Override
    public void write(int value) throws IOException {
        makeRoom();
        buffer[held++] = (byte) value;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        int done = 0;
        while (done < length) {
            makeRoom();
            int count = Math.min(length - done, buffer.length - held);
            System.arraycopy(bytes, offset + done, buffer, held, count);
            held += count;
            done += count;
        }
    }

    @Override
    public void flush() throws IOException {
        if (!closed) {
            send(held - held % encoder.groupBytes);
            out.flush();
        }
    }

    @Override
    public void close() throws IOException {
        if (!closed) {
            closed = true;
            try (out) {
                send(held);
            }
        }
    }

    private void makeRoom() throws IOException {
        if (closed) {
            throw new IOException("The encoding stream is closed.");
        }
        if (held == buffer.length) {
            send(held);
        }
    }

    private void send(int count) throws IOException {
        byte[] chars = encoder.characters(count == buffer.length ? buffer : Arrays.copyOf(buffer, count));
        byte[] split = encoder.lines.split(chars, characters);
        characters += chars.length;
        held -= count;
        System.arraycopy(buffer, count, buffer, 0, held);
        out.write(split);
    }
}
