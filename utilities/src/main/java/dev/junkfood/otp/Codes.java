package dev.junkfood.otp;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.junkfood.codec.internal.PastedText;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.stream.LongStream;

/** The codes of one key: RFC 4226's function from a counter to digits. Immutable. */
final class Codes {
    final byte[] key;
    final Algorithm algorithm;
    final int digits;

    Codes(byte[] key, Algorithm algorithm, int digits) {
        if (key.length == 0) {
            throw new IllegalArgumentException("The key is empty. Make one with OneTime.generateSecret().");
        }
        this.key = key;
        this.algorithm = algorithm;
        this.digits = (int) within("The number of digits", digits, 6, 10);
    }

    static long within(String what, long value, long min, long max) {
        if (value < min || value > max) {
            throw new IllegalArgumentException(what + " is " + value + ". Make it from " + min + " to " + max + ".");
        }
        return value;
    }

    static long checkCounter(long counter) {
        return within("The counter", counter, 0, Long.MAX_VALUE);
    }

    String at(long counter) {
        return new String(digitsAt(checkCounter(counter)), ISO_8859_1);
    }

    List<String> range(long first, int count) {
        within("The number of codes", count, 0, Math.min(Integer.MAX_VALUE, Long.MAX_VALUE - checkCounter(first)));
        return LongStream.range(first, first + count).mapToObj(this::at).toList();
    }

    /**
     * Returns the last counter in the range whose code was typed, or -1. Every code in the range is computed and
     * compared in full, so the time taken does not tell how much of one was right.
     */
    long match(String typed, long first, long last) {
        byte[] candidate = digitsOf(typed);
        long matched = -1;
        for (long i = 0; i <= last - first; i++) {
            matched = MessageDigest.isEqual(digitsAt(first + i), candidate) ? first + i : matched;
        }
        return matched;
    }

    /** Drops the spaces and dashes that people type or paste, and reads the digits of any script. */
    private static byte[] digitsOf(String typed) {
        StringBuilder digits = new StringBuilder();
        typed.chars()
                .filter(c -> !PastedText.isDash(c) && !PastedText.isBlank(c))
                .forEach(c -> digits.append(Character.isDigit(c) ? (char) ('0' + Character.digit(c, 10)) : '?'));
        return digits.toString().getBytes(ISO_8859_1);
    }

    private byte[] digitsAt(long counter) {
        byte[] hmac = hmac(counter);
        int number = ByteBuffer.wrap(hmac).getInt(hmac[hmac.length - 1] & 0xf) & Integer.MAX_VALUE;
        byte[] code = new byte[digits];
        for (int i = digits - 1; i >= 0; i--) {
            code[i] = (byte) ('0' + number % 10);
            number /= 10;
        }
        return code;
    }

    // RFC 2104 on the JDK's hashes: for an eight-byte message, setting up a javax.crypto.Mac is much of the cost.
    private byte[] hmac(long counter) {
        MessageDigest hash = newHash();
        int block = algorithm.blockBytes;
        byte[] shortKey = key.length > block ? hash.digest(key) : key;
        byte[] input = new byte[block + algorithm.hashBytes];
        System.arraycopy(shortKey, 0, input, 0, shortKey.length);
        mask(input, block, 0x36);
        ByteBuffer.wrap(input).putLong(block, counter);
        hash.update(input, 0, block + Long.BYTES);
        System.arraycopy(hash.digest(), 0, input, block, algorithm.hashBytes);
        mask(input, block, 0x36 ^ 0x5c);
        return hash.digest(input);
    }

    private static void mask(byte[] bytes, int length, int mask) {
        ByteBuffer words = ByteBuffer.wrap(bytes);
        for (int i = 0; i < length; i += Long.BYTES) {
            words.putLong(i, words.getLong(i) ^ (mask * 0x0101010101010101L));
        }
    }

    private MessageDigest newHash() {
        try {
            return MessageDigest.getInstance(algorithm.hash);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("This JVM has no " + algorithm.hash + ". Choose another Algorithm.", e);
        }
    }
}
