package dev.junkfood.codec;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Decodes a buffer at a time. After a decoding error, every read throws it again. */
final class DecodingStream extends InputStream {
    private final Decoding decoding;
    private final InputStream in;
    private final byte[] chars = new byte[8192];
    private final byte[] bytes = new byte[chars.length];
    private int position;
    private int limit;
    private boolean ended;
    private boolean closed;
    private @Nullable DecodingException failure;

    DecodingStream(Dialect dialect, InputStream in) {
        this.decoding = new Decoding(dialect, true);
        this.in = in;
    }

    @Override
    public int read() throws IOException {
        return fill() ? bytes[position++] & 0xff : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) throws IOException {
        Objects.checkFromIndexSize(offset, length, target.length);
        if (length == 0) {
            return 0;
        }
        if (!fill()) {
            return -1;
        }
        int count = Math.min(length, limit - position);
        System.arraycopy(bytes, position, target, offset, count);
        position += count;
        return count;
    }

    @Override
    public int available() {
        return closed ? 0 : limit - position;
    }

    @Override
    public void close() throws IOException {
        closed = true;
        in.close();
    }

    private boolean fill() throws IOException {
        if (closed) {
            throw new IOException("The decoding stream is closed.");
        }
        while (position == limit && !ended) {
            decodeMore(in.read(chars));
        }
        if (failure != null) {
            throw new IOException(failure.getMessage(), failure);
        }
        return position < limit;
    }

    private void decodeMore(int count) {
        try {
            if (count < 0) {
                ended = true;
                decoding.finish();
            } else {
                limit = decoding.read(chars, count, bytes);
                position = 0;
            }
        } catch (DecodingException e) {
            ended = true;
            failure = e;
        }
    }
}
