package dev.junkfood.web.internal.input;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;

/** How much input one request may bring. */
public record InputLimits(int bytes, int parameters, int depth) {
    public static final InputLimits DEFAULT = new InputLimits(4 << 20, 4096, 32);

    public InputLimits {
        checkRange("bytes", bytes, 1 << 30);
        checkRange("parameters", parameters, Integer.MAX_VALUE);
        checkRange("depth", depth, 256);
    }

    private static void checkRange(String name, int value, int max) {
        if (value < 1 || value > max) {
            throw new IllegalArgumentException(
                    "The limit on " + name + " is " + value + ". Give one from 1 to " + max + ".");
        }
    }

    public InputLimits withBytes(int limit) {
        return new InputLimits(limit, parameters, depth);
    }

    public void checkSize(long size) {
        if (size > bytes) {
            throw BadInput.tooLarge("The request is over the limit of " + bytes + " bytes.");
        }
    }

    void checkDepth(int level) {
        if (level > depth) {
            throw BadInput.tooLarge("The parameters are nested deeper than the limit of " + depth + " levels.");
        }
    }

    /** Reads no more than one byte past the limit, and allocates as bytes arrive, whatever length was declared. */
    public byte[] read(InputStream body) throws IOException {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        byte[] chunk = new byte[2048];
        for (int count; (count = body.read(chunk, 0, Math.min(chunk.length, bytes + 1 - all.size()))) >= 0; ) {
            all.write(chunk, 0, count);
            checkSize(all.size());
        }
        return all.toByteArray();
    }

    public Counter counter() {
        return new Counter(parameters);
    }

    /** Counts one request's parameters. */
    public static final class Counter {
        private final int limit;
        private int seen;

        private Counter(int limit) {
            this.limit = limit;
        }

        void count() {
            if (++seen > limit) {
                throw BadInput.tooLarge("The request is over the limit of " + limit + " parameters.");
            }
        }
    }
}
