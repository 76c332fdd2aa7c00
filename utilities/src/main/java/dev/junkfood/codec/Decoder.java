package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Objects;

/**
 * Turns encoded text back into bytes. Immutable and thread-safe. The decode methods throw {@link DecodingException}
 * for input that this decoder does not accept.
 */
public sealed class Decoder permits Base64.StrictDecoder {
    private final Dialect dialect;

    Decoder(Dialect dialect) {
        this.dialect = dialect;
    }

    /** Returns the bytes that the text stands for. */
    public final byte[] decode(CharSequence text) {
        // A character outside Latin-1 becomes "?", which no alphabet has.
        return decode(text.toString().getBytes(ISO_8859_1));
    }

    /** Returns the bytes that the ASCII characters stand for. */
    public final byte[] decode(byte[] characters) {
        byte[] clean = dialect.bitsPerChar == 6 ? Base64Groups.decodeIfClean(dialect, characters) : null;
        return clean != null ? clean : Decoding.all(dialect, characters);
    }

    /** Decodes to UTF-8 text; see {@link #decodeText(CharSequence, Charset)}. */
    public final String decodeText(CharSequence text) {
        return decodeText(text, UTF_8);
    }

    /** Decodes to text in a charset. Bytes that are not text in it are an error, never a replacement character. */
    public final String decodeText(CharSequence text, Charset charset) {
        return StrictText.toText(decode(text), charset);
    }

    /**
     * Returns a stream that decodes {@code in} in constant memory, and closes it when closed. Bad input makes a read
     * throw an {@link java.io.IOException} whose cause is the {@link DecodingException}. The stream is not thread-safe.
     */
    public final InputStream wrap(InputStream in) {
        return new DecodingStream(dialect, Objects.requireNonNull(in, "in"));
    }
}
