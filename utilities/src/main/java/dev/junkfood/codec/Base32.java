package dev.junkfood.codec;

import dev.junkfood.codec.Dialect.Ending;
import java.nio.charset.Charset;
import java.util.Locale;

/** Base32 as in RFC 4648. The static calls are short for those of {@link #encoder()} and {@link #decoder()}. */
public final class Base32 {
    private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    private static final Encoder ENCODER = new Encoder('A', true, Lines.NONE);
    private static final Decoder STRICT =
            new Decoder(new Dialect("Base32", "A-Z, 2-7", Ending.CANONICAL, "", ALPHABET));
    private static final Decoder FORGIVING = new Decoder(new Dialect(
            "Base32",
            "A-Z, a-z, 0-7",
            Ending.ANY_PADDING,
            "\r\n\t -_",
            ALPHABET,
            ALPHABET.toLowerCase(Locale.ROOT),
            ALPHABET.replace('O', '0').replace('I', '1')));

    private Base32() {}

    /** Returns the bytes as padded text on one line. */
    public static String encode(byte[] bytes) {
        return ENCODER.encode(bytes);
    }

    /**
     * Decodes forgivingly.
     *
     * @throws DecodingException if {@link #decoder()} does not accept the text
     */
    public static byte[] decode(CharSequence text) {
        return FORGIVING.decode(text);
    }

    /**
     * Encodes the text's UTF-8 bytes.
     *
     * @throws IllegalArgumentException if the text has half of a surrogate pair
     */
    public static String encodeText(String text) {
        return ENCODER.encodeText(text);
    }

    /**
     * Encodes the text's bytes.
     *
     * @throws IllegalArgumentException if the charset lacks one of the characters
     */
    public static String encodeText(String text, Charset charset) {
        return ENCODER.encodeText(text, charset);
    }

    /**
     * Decodes to text.
     *
     * @throws DecodingException if {@link #decoder()} does not accept the text, or its bytes are not UTF-8
     */
    public static String decodeText(CharSequence text) {
        return FORGIVING.decodeText(text);
    }

    /**
     * Decodes to text.
     *
     * @throws DecodingException if {@link #decoder()} does not accept the text, or its bytes are not text in the
     *     charset
     */
    public static String decodeText(CharSequence text, Charset charset) {
        return FORGIVING.decodeText(text, charset);
    }

    /** Returns the encoder for padded upper case on one line. */
    public static Encoder encoder() {
        return ENCODER;
    }

    /**
     * Returns the forgiving decoder. It takes any case, skips CR, LF, tab, space, dash and underscore, reads 0 as O and
     * 1 as I, needs no padding and drops leftover bits. Data after the padding is an error.
     */
    public static Decoder decoder() {
        return FORGIVING;
    }

    /** Returns the decoder that takes only what {@link #encode} writes. */
    public static Decoder strictDecoder() {
        return STRICT;
    }

    /** A Base32 encoder and its options. Immutable and thread-safe. */
    public static final class Encoder extends dev.junkfood.codec.Encoder {
        private final char firstLetter;
        private final boolean padded;

        private Encoder(char firstLetter, boolean padded, Lines lines) {
            super(5, lines);
            this.firstLetter = firstLetter;
            this.padded = padded;
        }

        /** Writes lower case. */
        public Encoder lowerCase() {
            return new Encoder('a', padded, lines);
        }

        /** Leaves the padding off. */
        public Encoder withoutPadding() {
            return new Encoder(firstLetter, false, lines);
        }

        /** Splits every 79 characters. */
        public Encoder split(Split split) {
            return split(split, 79);
        }

        /**
         * Splits into groups of a length. No separator trails, and the padding stays on the last group.
         *
         * @throws IllegalArgumentException if the length is below 1
         */
        public Encoder split(Split split, int length) {
            return new Encoder(firstLetter, padded, new Lines(length, split.separator, false));
        }

        @Override
        byte[] characters(byte[] bytes) {
            return Base32Words.encode(bytes, firstLetter, padded);
        }
    }
}
