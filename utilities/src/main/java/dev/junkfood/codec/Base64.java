package dev.junkfood.codec;

import dev.junkfood.codec.Dialect.Ending;
import java.nio.charset.Charset;

/** Base64 as in RFC 4648. The static calls are short for those of {@link #encoder()} and {@link #decoder()}. */
public final class Base64 {
    static final String LETTERS_AND_DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";
    private static final Encoder ENCODER = new Encoder(false, true, Lines.NONE);
    private static final StrictDecoder STRICT = new StrictDecoder(false, Ending.CANONICAL);
    private static final Decoder FORGIVING = new Decoder(new Dialect(
            "Base64",
            "A-Z, a-z, 0-9, +, /, -, _",
            Ending.PADDING_OPTIONAL,
            Dialect.WHITESPACE,
            LETTERS_AND_DIGITS + "+/",
            LETTERS_AND_DIGITS + "-_"));

    private Base64() {}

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

    /** Returns the encoder for the standard alphabet, padded, on one line. */
    public static Encoder encoder() {
        return ENCODER;
    }

    /**
     * Returns the forgiving decoder. It takes either alphabet, skips spaces and line breaks, and needs no
     * padding. Any other character is an error, as are surplus padding and data after the padding.
     */
    public static Decoder decoder() {
        return FORGIVING;
    }

    /** Returns the decoder that takes only what {@link #encode} writes. */
    public static StrictDecoder strictDecoder() {
        return STRICT;
    }

    /** A Base64 encoder and its options. Immutable and thread-safe. */
    public static final class Encoder extends dev.junkfood.codec.Encoder {
        private final boolean urlSafe;
        private final boolean padded;

        private Encoder(boolean urlSafe, boolean padded, Lines lines) {
            super(3, lines);
            this.urlSafe = urlSafe;
            this.padded = padded;
        }

        /** Writes {@code -} and {@code _} in place of {@code +} and {@code /}. */
        public Encoder urlSafe() {
            return new Encoder(true, padded, lines);
        }

        /** Leaves the padding off. */
        public Encoder withoutPadding() {
            return new Encoder(urlSafe, false, lines);
        }

        /** Writes lines of 76 characters with CRLF between them. */
        public Encoder mime() {
            return lines(76, "\r\n");
        }

        /**
         * Writes lines of any length, padding included, with no separator after the last. The forgiving decoder reads
         * them back if the separator is whitespace.
         *
         * @throws IllegalArgumentException if the length is below 1, or the separator is not ASCII or could be taken
         *     for data
         */
        public Encoder lines(int length, String separator) {
            String data = LETTERS_AND_DIGITS + "+/-_=";
            if (separator.chars().anyMatch(c -> c > 0x7f || data.indexOf(c) >= 0)) {
                throw new IllegalArgumentException(
                        "The separator must be ASCII and hold no character of either Base64 alphabet. Use whitespace.");
            }
            return new Encoder(urlSafe, padded, new Lines(length, separator, true));
        }

        @Override
        byte[] characters(byte[] bytes) {
            java.util.Base64.Encoder jdk = urlSafe ? java.util.Base64.getUrlEncoder() : java.util.Base64.getEncoder();
            return (padded ? jdk : jdk.withoutPadding()).encode(bytes);
        }
    }

    /** A decoder that takes one spelling of any bytes: that of the encoder with the same options. Thread-safe. */
    public static final class StrictDecoder extends Decoder {
        private final boolean urlSafe;
        private final Ending ending;

        private StrictDecoder(boolean urlSafe, Ending ending) {
            super(new Dialect(
                    "Base64",
                    "A-Z, a-z, 0-9, " + (urlSafe ? "-, _" : "+, /"),
                    ending,
                    "",
                    LETTERS_AND_DIGITS + (urlSafe ? "-_" : "+/")));
            this.urlSafe = urlSafe;
            this.ending = ending;
        }

        /** Takes the URL-safe alphabet instead. */
        public StrictDecoder urlSafe() {
            return new StrictDecoder(true, ending);
        }

        /** Refuses padding instead of requiring it. */
        public StrictDecoder withoutPadding() {
            return new StrictDecoder(urlSafe, Ending.CANONICAL_UNPADDED);
        }
    }
}
