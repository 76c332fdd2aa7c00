package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.OutputStream;
import java.nio.charset.Charset;
import java.util.Objects;

/** Turns bytes into ASCII text. Immutable and thread-safe: each option returns a new encoder. */
public abstract sealed class Encoder permits Base32.Encoder, Base64.Encoder, Hex.Encoder {
    final int groupBytes;
    final Lines lines;

    Encoder(int groupBytes, Lines lines) {
        this.groupBytes = groupBytes;
        this.lines = lines;
    }

    /** Encodes without separators. */
    abstract byte[] characters(byte[] bytes);

    /**
     * Returns the bytes as text.
     *
     * @throws IllegalArgumentException if the result is too large for an array
     */
    public final String encode(byte[] bytes) {
        return new String(encodeToBytes(bytes), ISO_8859_1);
    }

    /**
     * Returns the bytes as ASCII characters.
     *
     * @throws IllegalArgumentException if the result is too large for an array
     */
    public final byte[] encodeToBytes(byte[] bytes) {
        return lines.split(characters(bytes), 0);
    }

    /**
     * Encodes the text's UTF-8 bytes; see {@link #encodeText(String, Charset)}.
     *
     * @throws IllegalArgumentException if the text has half of a surrogate pair
     */
    public final String encodeText(String text) {
        return encodeText(text, UTF_8);
    }

    /**
     * Encodes the text's bytes in a charset.
     *
     * @throws IllegalArgumentException if the charset lacks one of the characters
     */
    public final String encodeText(String text, Charset charset) {
        return encode(StrictText.toBytes(text, charset));
    }

    /**
     * Returns a stream that encodes into {@code out} in constant memory. Flushing writes every whole group; closing
     * writes the last one and closes {@code out}. The stream is not thread-safe.
     */
    public final OutputStream wrap(OutputStream out) {
        return new EncodingStream(this, Objects.requireNonNull(out, "out"));
    }

    static int arraySize(long size) {
        if (size > Integer.MAX_VALUE - 8) {
            throw new IllegalArgumentException("The result is too large for an array. Use wrap(OutputStream).");
        }
        return (int) size;
    }
}
