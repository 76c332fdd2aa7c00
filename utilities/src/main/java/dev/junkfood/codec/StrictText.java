package dev.junkfood.codec;

import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;

/** Converts between text and bytes, and reports what the JDK's String methods would replace silently. */
final class StrictText {
    private StrictText() {}

    static byte[] toBytes(String text, Charset charset) {
        CharBuffer chars = CharBuffer.wrap(text);
        try {
            ByteBuffer encoded = charset.newEncoder().encode(chars);
            byte[] bytes = new byte[encoded.remaining()];
            encoded.get(bytes);
            return bytes;
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException(
                    "The character at offset " + chars.position() + " cannot be written in " + charset
                            + ". Choose a charset that has it, and keep surrogate pairs whole.",
                    e);
        }
    }

    static String toText(byte[] bytes, Charset charset) {
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        try {
            return charset.newDecoder().decode(buffer).toString();
        } catch (CharacterCodingException e) {
            throw new DecodingException(
                    charset + " text",
                    buffer.position(),
                    "the decoded bytes are not text in this charset. Name another, or read them as bytes");
        }
    }
}
