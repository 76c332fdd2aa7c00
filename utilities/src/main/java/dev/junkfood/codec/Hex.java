package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.HexFormat;

/** What {@link java.util.HexFormat} lacks: streams, and reading hex however a tool or a person has grouped it. */
public final class Hex {
    private static final Encoder ENCODER = new Encoder();
    private static final Decoder FORGIVING = new Decoder(new Dialect(
            "hex",
            "0-9, A-F, a-f",
            Dialect.Ending.PADDING_OPTIONAL,
            Dialect.WHITESPACE + ":-",
            "0123456789abcdef",
            "0123456789ABCDEF"));

    private Hex() {}

    /**
     * Decodes with {@link #decoder()}.
     *
     * @throws DecodingException if {@link #decoder()} does not accept the text
     */
    public static byte[] decode(CharSequence text) {
        return FORGIVING.decode(text);
    }

    /** Returns the encoder for lower case without separators. */
    public static Encoder encoder() {
        return ENCODER;
    }

    /** Returns a decoder that takes any case and skips whitespace, colons and dashes. Every byte needs two digits. */
    public static Decoder decoder() {
        return FORGIVING;
    }

    /** A hex encoder. Immutable and thread-safe. */
    public static final class Encoder extends dev.junkfood.codec.Encoder {
        private Encoder() {
            super(1, Lines.NONE);
        }

        @Override
        byte[] characters(byte[] bytes) {
            return HexFormat.of().formatHex(bytes).getBytes(ISO_8859_1);
        }
    }
}
