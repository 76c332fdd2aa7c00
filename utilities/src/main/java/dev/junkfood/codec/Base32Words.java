package dev.junkfood.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;

/** Base32's inner loops. A group is five bytes or eight characters, worked on as the eight lanes of one long. */
final class Base32Words {
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final int LONGER_THAN_A_LINE = 16;
    private static final int BLOCK = 64;
    private static final long LANES = 0x0101010101010101L;

    private Base32Words() {}

    static byte[] encode(byte[] bytes, char firstLetter, boolean padded) {
        int groups = bytes.length / 5;
        int rest = bytes.length % 5;
        int restChars = (rest * 8 + 4) / 5;
        byte[] out = new byte[Encoder.arraySize(groups * 8L + (padded && rest > 0 ? 8 : restChars))];
        // The last whole group may have fewer than the eight bytes that one load takes.
        int wide = Math.max(0, groups - 1);
        for (int group = 0; group < wide; group++) {
            LONG.set(out, group * 8, characters((long) LONG.get(bytes, group * 5) >>> 24, firstLetter));
        }
        if (groups > 0) {
            long group = Integer.toUnsignedLong((int) INT.get(bytes, wide * 5)) << 8 | (bytes[wide * 5 + 4] & 0xff);
            LONG.set(out, wide * 8, characters(group, firstLetter));
        }
        long last = 0;
        for (int i = 0; i < rest; i++) {
            last |= (bytes[groups * 5 + i] & 0xffL) << (32 - 8 * i);
        }
        long chars = characters(last, firstLetter);
        for (int i = 0; i < out.length - groups * 8; i++) {
            out[groups * 8 + i] = (byte) (i < restChars ? chars >>> (56 - 8 * i) : '=');
        }
        return out;
    }

    /** The ten bits of each pair of characters, or a negative number. Text touches only a few kilobytes of the table. */
    static short[] pairTable(Dialect dialect) {
        short[] pairs = new short[1 << 16];
        Arrays.fill(pairs, (short) -1);
        for (int first = '0'; first <= 'z'; first++) {
            for (int second = '0'; second <= 'z'; second++) {
                pairs[first << 8 | second] = (short) (dialect.meaning(first) << 5 | dialect.meaning(second));
            }
        }
        return pairs;
    }

    /** Decodes whole groups up to the first that holds anything but data; returns the characters read. */
    static int decode(short[] pairs, byte[] chars, int from, int to, byte[] out, int outFrom) {
        int groups = (to - from) / 8;
        // One store writes eight bytes, three too many, so the group that ends the array is written apart.
        int wide = Math.min(groups, (out.length - outFrom - 3) / 5);
        int group = 0;
        for (; group < wide; group++) {
            long bits = bits(pairs, (long) LONG.get(chars, from + group * 8));
            if (bits < 0) {
                return group * 8;
            }
            LONG.set(out, outFrom + group * 5, bits << 24);
            // Text that is clean for longer than a line is likely to stay so.
            if (group == LONGER_THAN_A_LINE) {
                while (group + BLOCK < wide
                        && decodeBlock(pairs, chars, from + (group + 1) * 8, out, outFrom + (group + 1) * 5)) {
                    group += BLOCK;
                }
            }
        }
        long last = group < groups ? bits(pairs, (long) LONG.get(chars, from + group * 8)) : -1;
        if (last < 0) {
            return group * 8;
        }
        INT.set(out, outFrom + group * 5, (int) (last >>> 8));
        out[outFrom + group * 5 + 4] = (byte) last;
        return group * 8 + 8;
    }

    /** Returns false if the block was not all data, and must be written again. With no exit, the loop is unrolled. */
    private static boolean decodeBlock(short[] pairs, byte[] chars, int from, byte[] out, int outFrom) {
        long all = 0;
        for (int group = 0; group < BLOCK; group++) {
            long bits = bits(pairs, (long) LONG.get(chars, from + group * 8));
            all |= bits;
            LONG.set(out, outFrom + group * 5, bits << 24);
        }
        return all >= 0;
    }

    /** The 40 bits of eight characters, or a negative number if one of them is not data. */
    private static long bits(short[] pairs, long word) {
        // Masking by the length lets the JIT drop the table's bounds checks.
        int mask = pairs.length - 1;
        return (long) pairs[(int) (word >>> 48) & mask] << 30
                | (long) pairs[(int) (word >>> 32) & mask] << 20
                | (long) pairs[(int) (word >>> 16) & mask] << 10
                | pairs[(int) word & mask];
    }

    /** Spreads 40 bits by halving three times, then turns each lane's value into its character. */
    private static long characters(long group, char firstLetter) {
        long values = (group << 12 & 0x000fffff00000000L) | (group & 0xfffffL);
        values = (values << 6 & 0x03ff000003ff0000L) | (values & 0x000003ff000003ffL);
        values = (values << 3 & 0x1f001f001f001f00L) | (values & 0x001f001f001f001fL);
        long digits = (values + (0x80 - 26) * LANES) >>> 7 & LANES;
        return values + firstLetter * LANES - digits * (firstLetter + 26 - '2');
    }
}
