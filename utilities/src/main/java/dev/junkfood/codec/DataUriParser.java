package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.codec.internal.PastedText;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The WHATWG Fetch standard's data: URL processor, with what the URL parser does to the text before it. */
final class DataUriParser {
    private static final String SCHEME = "data:";
    private static final MediaType DEFAULT_TYPE = new MediaType("text/plain", Map.of("charset", "US-ASCII"));
    private static final Pattern BASE64_MARK = Pattern.compile("; *+base64\\z", Pattern.CASE_INSENSITIVE);
    private static final Pattern LONE_SURROGATE = Pattern.compile("\\p{Cs}");
    private static final Decoder BASE64 = new Decoder(new Dialect(
            "Base64",
            "A-Z, a-z, 0-9, +, /",
            Dialect.Ending.PADDING_WHOLE_OR_NONE,
            Dialect.WHITESPACE,
            Base64.LETTERS_AND_DIGITS + "+/"));

    private final String original;
    private final String url;

    private DataUriParser(String original) {
        this.original = original;
        String cleaned = original.substring(PastedText.start(original))
                .trim()
                .replace("\t", "")
                .replace("\n", "")
                .replace("\r", "");
        int fragment = cleaned.indexOf('#');
        this.url = fragment < 0 ? cleaned : cleaned.substring(0, fragment);
    }

    static DataUri parse(String text, int maxBytes) {
        // Base64 with every character escaped takes four characters a byte. Longer text is refused before any copy.
        long maxLength = 5L * maxBytes + 4096;
        if (text.length() > maxLength) {
            throw tooLarge(maxLength, maxBytes);
        }
        return new DataUriParser(text).parse(maxBytes);
    }

    private DataUri parse(int maxBytes) {
        if (!url.regionMatches(true, 0, SCHEME, 0, SCHEME.length())) {
            throw error(0, "it does not start with \"data:\"");
        }
        int comma = url.indexOf(',');
        if (comma < 0) {
            throw error(url.length(), "there is no comma between the media type and the data");
        }
        String header = escape(url.substring(SCHEME.length(), comma)).strip();
        byte[] bytes = unescape(url.substring(comma + 1));
        Matcher base64 = BASE64_MARK.matcher(header);
        if (base64.find()) {
            header = header.substring(0, base64.start()).strip();
            bytes = decodeBase64(bytes, comma + 1);
        }
        if (bytes.length > maxBytes) {
            throw tooLarge(originalOffset(comma + 1), maxBytes);
        }
        MediaType type = MediaType.parse(header.startsWith(";") ? "text/plain" + header : header);
        return new DataUri(type == null ? DEFAULT_TYPE : type, bytes);
    }

    private byte[] decodeBase64(byte[] body, int start) {
        try {
            return BASE64.decode(body);
        } catch (DecodingException e) {
            // All before the fault is Base64 or whitespace, so each byte came from one character or one escape.
            int at = start;
            for (long i = 0; i < e.offset(); i++) {
                at += url.charAt(at) == '%' ? 3 : 1;
            }
            throw error(at, e.problem());
        }
    }

    /** Escapes what a URL's opaque path, or its query after a question mark, cannot hold. */
    private static String escape(String header) {
        StringBuilder escaped = new StringBuilder();
        byte[] bytes = utf8(header);
        boolean query = false;
        for (int i = 0; i < bytes.length; i++) {
            int c = bytes[i] & 0xff;
            boolean spaceBeforeQuery = c == ' ' && i + 1 < bytes.length && bytes[i + 1] == '?';
            if (c < ' ' || c > '~' || spaceBeforeQuery || (query && " \"<>".indexOf(c) >= 0)) {
                escaped.append('%').append(HexFormat.of().withUpperCase().toHexDigits(bytes[i]));
            } else {
                escaped.append((char) c);
            }
            query |= c == '?';
        }
        return escaped.toString();
    }

    private static byte[] unescape(String body) {
        byte[] bytes = utf8(body);
        int size = 0;
        int at = 0;
        while (at < bytes.length) {
            byte value = bytes[at++];
            if (value == '%'
                    && at + 1 < bytes.length
                    && HexFormat.isHexDigit(bytes[at])
                    && HexFormat.isHexDigit(bytes[at + 1])) {
                value = (byte) (HexFormat.fromHexDigit(bytes[at]) << 4 | HexFormat.fromHexDigit(bytes[at + 1]));
                at += 2;
            }
            bytes[size++] = value;
        }
        return size == bytes.length ? bytes : Arrays.copyOf(bytes, size);
    }

    private static byte[] utf8(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        // The JDK writes a lone surrogate as "?"; a browser writes U+FFFD.
        return new String(bytes, UTF_8).equals(text)
                ? bytes
                : LONE_SURROGATE.matcher(text).replaceAll("\uFFFD").getBytes(UTF_8);
    }

    private int originalOffset(int index) {
        int at = PastedText.start(original);
        while (at < original.length() && original.charAt(at) <= ' ') {
            at++;
        }
        for (int kept = 0; at < original.length(); at++) {
            if ("\t\n\r".indexOf(original.charAt(at)) < 0 && kept++ == index) {
                break;
            }
        }
        return at;
    }

    private DecodingException error(int index, String problem) {
        return new DecodingException("the data URI", originalOffset(index), problem);
    }

    private static DecodingException tooLarge(long offset, int maxBytes) {
        return new DecodingException(
                "the data URI",
                offset,
                "it is past the limit of " + maxBytes + " bytes. Send less, or raise the limit");
    }
}
