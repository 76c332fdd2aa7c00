package dev.junkfood.checksum;

import java.util.Objects;
import java.util.zip.Checksum;

/**
 * Adler-32 in plain Java, over a window of any size that can roll. The caller keeps the window's bytes and says which
 * one leaves. Of a byte given as an {@code int}, only the low eight bits count. Not thread-safe.
 */
public final class Adler32Pure implements AdlerChecksum {
    private static final int MODULUS = 65_521;
    // The weighted sum of this many bytes stays far below the range of a long.
    private static final int BYTES_BETWEEN_REDUCTIONS = 1 << 16;

    private long sum = 1;
    private long weightedSum;
    private long size;

    /** Starts with an empty window. */
    public Adler32Pure() {}

    /** Starts with these bytes as the window. */
    public Adler32Pure(byte[] bytes) {
        update(bytes);
    }

    @Override
    public long update(byte[] bytes, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, bytes.length);
        int end = offset + length;
        int at = offset;
        while (at < end) {
            int stop = at + Math.min(end - at, BYTES_BETWEEN_REDUCTIONS);
            long a = sum;
            long b = weightedSum;
            for (; at < stop; at++) {
                a += bytes[at] & 0xff;
                b += a;
            }
            sum = a % MODULUS;
            weightedSum = b % MODULUS;
        }
        size += length;
        return digest();
    }

    /** Adds a byte at the window's end and returns the new digest. */
    public long rollIn(int newest) {
        sum = (sum + (newest & 0xff)) % MODULUS;
        weightedSum = (weightedSum + sum) % MODULUS;
        size++;
        return digest();
    }

    /**
     * Removes the window's first byte and returns the new digest.
     *
     * @throws IllegalStateException if the window is empty
     */
    public long rollOut(int oldest) {
        if (size == 0) {
            throw new IllegalStateException("The window is empty, so no byte can leave it. Add bytes first.");
        }
        int value = oldest & 0xff;
        sum = Math.floorMod(sum - value, MODULUS);
        // The byte was in each of the window's running sums; the first of them goes too, with the initial 1 in it.
        weightedSum = Math.floorMod(weightedSum - size % MODULUS * value - 1, MODULUS);
        size--;
        return digest();
    }

    /**
     * Moves the window on by one byte and returns the new digest.
     *
     * @throws IllegalStateException if the window is empty
     */
    public long rotate(int oldest, int newest) {
        rollOut(oldest);
        return rollIn(newest);
    }

    @Override
    public long digest() {
        return weightedSum << 16 | sum;
    }

    @Override
    public void reset() {
        sum = 1;
        weightedSum = 0;
        size = 0;
    }

    @Override
    public Checksum asChecksum() {
        return new Checksum() {
            @Override
            public void update(int newest) {
                rollIn(newest);
            }

            @Override
            public void update(byte[] bytes, int offset, int length) {
                Adler32Pure.this.update(bytes, offset, length);
            }

            @Override
            public long getValue() {
                return digest();
            }

            @Override
            public void reset() {
                Adler32Pure.this.reset();
            }
        };
    }
}
