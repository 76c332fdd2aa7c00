package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Objects;

/**
 * Turns encoded text back into bytes. Immutable and thread-safe.
 *
 * <p>The forgiving decoders also skip what editors, web pages and phones add: a byte-order mark, any Unicode space or
 * line break, and characters of no width. They read full-width letters and digits as ASCII.
 */
public sealed class Decoder permits Base64.StrictDecoder {
    private final Dialect dialect;

    Decoder(Dialect dialect) {
        this.dialect = dialect;
    }

    /**
     * Returns the bytes that the text stands for.
     *
     * @throws DecodingException if the input has a character, padding or length that this decoder does not accept
     */
    public final byte[] decode(CharSequence text) {
        // A character outside Latin-1 becomes "?", which no alphabet has.
        try {
            return decode(text.toString().getBytes(ISO_8859_1));
        } catch (DecodingException e) {
            if (!dialect.readsPastedText() || text.chars().allMatch(c -> c < 0x80)) {
                throw e;
            }
            // Only now, so that clean text pays nothing for it.
            byte[] ascii = new byte[text.length()];
            for (int i = 0; i < ascii.length; i++) {
                ascii[i] = (byte) dialect.asAscii(text.charAt(i));
            }
            return decode(ascii);
        }
    }

    /**
     * Returns the bytes that the ASCII characters stand for. A forgiving decoder also reads UTF-8, and UTF-16 with a
     * byte-order mark.
     *
     * @throws DecodingException if the input has a character, padding or length that this decoder does not accept
     */
    public final byte[] decode(byte[] characters) {
        byte[] clean = dialect.bitsPerChar == 6 ? Base64Groups.decodeIfClean(dialect, characters) : null;
        return clean != null ? clean : Decoding.all(dialect, characters);
    }

    /**
     * Decodes to UTF-8 text; see {@link #decodeText(CharSequence, Charset)}.
     *
     * @throws DecodingException if the input has a character, padding or length that this decoder does not accept, or
     *     its bytes are not UTF-8
     */
    public final String decodeText(CharSequence text) {
        return decodeText(text, UTF_8);
    }

    /**
     * Decodes to text in a charset. Bytes that are not text in it are an error, never a replacement character.
     *
     * @throws DecodingException if the input has a character, padding or length that this decoder does not accept, or
     *     its bytes are not text in the charset
     */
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
