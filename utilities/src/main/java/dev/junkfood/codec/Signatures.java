package dev.junkfood.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;

import java.util.Map;
import java.util.regex.Pattern;

/** Recognises a few formats by how their content starts. */
final class Signatures {
    private static final int SAMPLE = 1 << 16;
    private static final Map<String, Pattern> BY_TYPE = Map.of(
            "image/png", Pattern.compile("\\x89PNG\r\n\\x1a\n"),
            "image/jpeg", Pattern.compile("\\xff\\xd8\\xff"),
            "image/gif", Pattern.compile("GIF8[79]a"),
            "image/webp", Pattern.compile("(?s)RIFF....WEBPVP"),
            "application/pdf", Pattern.compile("%PDF-"),
            // The root element, after any byte-order mark, declaration, comments and document type.
            "image/svg+xml",
                    Pattern.compile(
                            "(?s)(?:\\xef\\xbb\\xbf)?"
                                    + "(?>\\s++|<\\?.*?\\?>|<!--.*?-->|<!DOCTYPE[^\\[>]*+(?:\\[.*?]\\s*+)?>)*+<(?:\\w++:)?svg[\\s/>]"));

    private Signatures() {}

    static String mediaTypeOf(byte[] bytes) {
        boolean utf16 = bytes.length > 1 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1));
        String start = new String(bytes, 0, Math.min(bytes.length, SAMPLE), utf16 ? UTF_16 : ISO_8859_1);
        return BY_TYPE.entrySet().stream()
                .filter(signature -> signature.getValue().matcher(start).lookingAt())
                .map(Map.Entry::getKey)
                .findAny()
                .orElse("application/octet-stream");
    }
}
