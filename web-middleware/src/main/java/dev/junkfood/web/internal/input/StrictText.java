package dev.junkfood.web.internal.input;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.function.Supplier;

/** Turns bytes into text, and refuses those that a lenient decoder would replace. */
public final class StrictText {
    private static final Charset UTF_32BE = Charset.forName("UTF-32BE");
    private static final Charset UTF_32LE = Charset.forName("UTF-32LE");
    private static final String BYTE_ORDER_MARK = "\uFEFF";

    private StrictText() {}

    public static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw BadInput.unsupported("The charset " + BadInput.quote(name) + " is not supported. Send UTF-8.");
        }
    }

    /** Decodes the bytes; {@code place} names them in the error, as the subject of a sentence. */
    static String decode(byte[] bytes, int length, Charset charset, Supplier<String> place) {
        ByteBuffer input = ByteBuffer.wrap(bytes, 0, length);
        try {
            return charset.newDecoder().decode(input).toString();
        } catch (CharacterCodingException e) {
            throw BadInput.malformed(place.get() + " is not valid " + charset.name() + " at byte "
                    + (input.position() + 1) + ". Send UTF-8, or name the charset in the Content-Type.");
        }
    }

    /** Decodes a whole body in the charset that {@link #detect} finds, without its byte-order mark. */
    static String decodeBody(byte[] body, Charset declared) {
        String text = decode(body, body.length, detect(body, declared), () -> "The body");
        return text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text;
    }

    /** A byte-order mark, or the zeros around an ASCII first character, outrank what the header says. */
    static Charset detect(byte[] body, Charset declared) {
        int first = at(body, 0);
        int second = at(body, 1);
        boolean littleEndian = (first == 0xFF && second == 0xFE) || (first > 0 && second == 0);
        if (first == 0xEF && second == 0xBB && at(body, 2) == 0xBF) {
            return UTF_8;
        } else if (first == 0 && second == 0) {
            return UTF_32BE;
        } else if (littleEndian) {
            return at(body, 2) == 0 && at(body, 3) == 0 ? UTF_32LE : UTF_16LE;
        } else if ((first == 0xFE && second == 0xFF) || (first == 0 && second > 0)) {
            return UTF_16BE;
        }
        return declared;
    }

    private static int at(byte[] bytes, int index) {
        return index < bytes.length ? bytes[index] & 0xFF : -1;
    }
}
