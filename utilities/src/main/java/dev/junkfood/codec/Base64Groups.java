package dev.junkfood.codec;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Base64's fast paths: the JDK for clean text, and a group at a time between the separators of any other. */
final class Base64Groups {
    private static final java.util.Base64.Decoder STANDARD = java.util.Base64.getDecoder();
    private static final java.util.Base64.Decoder URL_SAFE = java.util.Base64.getUrlDecoder();
    // Past the first line break of MIME, PEM and Ruby, so that wrapped text does not cost an exception.
    private static final int SAMPLE = 80;
    private static final byte STANDARD_ONLY = 1;
    private static final byte URL_SAFE_ONLY = 2;
    private static final byte NEITHER = STANDARD_ONLY | URL_SAFE_ONLY;
    private static final byte[] MARKS = new byte[256];

    static {
        Arrays.fill(MARKS, NEITHER);
        (Base64.LETTERS_AND_DIGITS + "=").chars().forEach(c -> MARKS[c] = 0);
        "+/".chars().forEach(c -> MARKS[c] = STANDARD_ONLY);
        "-_".chars().forEach(c -> MARKS[c] = URL_SAFE_ONLY);
    }

    private Base64Groups() {}

    /** Returns null where the JDK refuses the text, or would take what the dialect does not. */
    static byte @Nullable [] decodeIfClean(Dialect dialect, byte[] chars) {
        java.util.Base64.Decoder jdk = jdkFor(dialect, chars, 0, chars.length);
        if (jdk == null || (dialect.isCanonical() && !endsCanonically(dialect, chars))) {
            return null;
        }
        try {
            return jdk.decode(chars);
        } catch (IllegalArgumentException notClean) {
            return null;
        }
    }

    /** Decodes the whole groups before any padding; returns the characters read, or -1 if they are not clean. */
    static int decodeOnJdk(Dialect dialect, byte[] chars, int from, int to, byte[] out, int outFrom) {
        int length = (to - from) & ~3;
        if (length > 0 && chars[from + length - 1] == '=') {
            length -= 4;
        }
        java.util.Base64.Decoder jdk = jdkFor(dialect, chars, from, from + length);
        if (jdk == null) {
            return -1;
        }
        try {
            ByteBuffer bytes = jdk.decode(ByteBuffer.wrap(chars, from, length));
            if (bytes.remaining() != length / 4 * 3) {
                return -1;
            }
            bytes.get(out, outFrom, bytes.remaining());
            return length;
        } catch (IllegalArgumentException notClean) {
            return -1;
        }
    }

    /** Decodes whole groups up to the first that holds anything else; returns the characters read. */
    static int decode(Dialect dialect, byte[] chars, int from, int to, byte[] out, int outFrom) {
        int at = from;
        for (int written = outFrom; at < to - 3; at += 4, written += 3) {
            int group = dialect.meaning(chars[at]) << 18
                    | dialect.meaning(chars[at + 1]) << 12
                    | dialect.meaning(chars[at + 2]) << 6
                    | dialect.meaning(chars[at + 3]);
            if (group < 0) {
                break;
            }
            out[written] = (byte) (group >> 16);
            out[written + 1] = (byte) (group >> 8);
            out[written + 2] = (byte) group;
        }
        return at - from;
    }

    private static java.util.Base64.@Nullable Decoder jdkFor(Dialect dialect, byte[] chars, int from, int to) {
        int marks = (dialect.meaning('-') < 0 ? STANDARD_ONLY : 0) | (dialect.meaning('+') < 0 ? URL_SAFE_ONLY : 0);
        int end = from + Math.min(to - from, SAMPLE);
        for (int i = from; i < end; i++) {
            marks |= MARKS[chars[i] & 0xff];
        }
        if (marks == NEITHER) {
            return null;
        }
        return marks == URL_SAFE_ONLY ? URL_SAFE : STANDARD;
    }

    private static boolean endsCanonically(Dialect dialect, byte[] chars) {
        int end = chars.length;
        while (end > 0 && chars[end - 1] == '=') {
            end--;
        }
        int leftoverMask = (1 << (end % 4 * 6 % 8)) - 1;
        boolean padding = dialect.ending == Dialect.Ending.CANONICAL ? chars.length % 4 == 0 : end == chars.length;
        return padding && (end == 0 || (dialect.meaning(chars[end - 1]) & leftoverMask) == 0);
    }
}
