package dev.junkfood.web.internal.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.function.Supplier;

/** Splits a query or a URL-encoded form into names and values. */
public final class UrlEncoded {
    public static final String TYPE = "application/x-www-form-urlencoded";

    private UrlEncoded() {}

    /** Reads a form body, which may have been saved by an editor: in UTF-16, with a byte-order mark or a last newline. */
    static void parseBody(byte[] body, Charset declared, InputLimits.Counter counter, BiConsumer<String, String> into) {
        Charset charset = StrictText.detect(body, declared);
        byte[] bytes = body;
        if (charset.name().startsWith("UTF-")) {
            bytes = StrictText.decodeBody(body, charset).getBytes(UTF_8);
            charset = UTF_8;
        }
        int end = bytes.length;
        while (end > 0 && (bytes[end - 1] == '\n' || bytes[end - 1] == '\r')) {
            end--;
        }
        refuseJson(new String(bytes, 0, Math.min(end, 256), ISO_8859_1));
        parse(end == bytes.length ? bytes : Arrays.copyOf(bytes, end), charset, "form", counter, into);
    }

    /** Read as a form, a JSON body would be one long name, and error messages quote names. */
    static void refuseJson(String start) {
        if (start.stripLeading().startsWith("{")) {
            throw BadInput.malformed(
                    "The body looks like JSON but was sent as a form. Set Content-Type: application/json.");
        }
    }

    public static void parse(
            byte[] bytes,
            Charset charset,
            String source,
            InputLimits.Counter counter,
            BiConsumer<String, String> into) {
        for (int start = 0, end; start < bytes.length; start = end + 1) {
            end = find(bytes, '&', start, bytes.length);
            if (end == start) {
                continue;
            }
            counter.count();
            int position = start + 1;
            int equals = find(bytes, '=', start, end);
            String name =
                    decode(bytes, start, equals, charset, () -> "The name at byte " + position + " of the " + source);
            String value = decode(
                    bytes,
                    Math.min(equals + 1, end),
                    end,
                    charset,
                    () -> "The value of " + BadInput.quote(name) + " in the " + source);
            into.accept(name, value);
        }
    }

    static String decode(byte[] bytes, int from, int to, Charset charset, Supplier<String> place) {
        byte[] plain = new byte[to - from];
        int length = 0;
        for (int at = from; at < to; at++) {
            byte next = bytes[at];
            if (next == '%') {
                int high = at + 2 < to ? Character.digit(bytes[at + 1], 16) : -1;
                int low = high < 0 ? -1 : Character.digit(bytes[at + 2], 16);
                if (low < 0) {
                    throw BadInput.malformed(
                            place.get() + " has a % without two hex digits after it. Send a percent sign as %25.");
                }
                plain[length++] = (byte) (high << 4 | low);
                at += 2;
            } else {
                plain[length++] = next == '+' ? (byte) ' ' : next;
            }
        }
        return StrictText.decode(plain, length, charset, place);
    }

    private static int find(byte[] bytes, char wanted, int from, int to) {
        int at = from;
        while (at < to && bytes[at] != wanted) {
            at++;
        }
        return at;
    }
}
