package dev.junkfood.web.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Base64;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A part's field name and file name as the person typed them. A plain field has no file name. */
record PartNames(String name, @Nullable String fileName) {
    private static final Pattern ENCODED_WORD = Pattern.compile("=\\?([\\w.:-]++)\\?([BbQq])\\?([!->@-~]*+)\\?=\\s*+");
    private static final Pattern CHARACTER_REFERENCE = Pattern.compile("&#(\\d{3,7});");

    /** Reads a {@code Content-Disposition}; {@code place} names the part in errors. */
    static PartNames parse(String disposition, Charset charset, String place) {
        HeaderValue header = HeaderValue.parse(disposition, escapesQuotes(disposition));
        String name = parameter(header, "name", charset, () -> place + " has a name that");
        if (name == null) {
            throw BadInput.malformed(place + " has no name. Give it Content-Disposition: form-data; name=\"…\".");
        }
        String path = parameter(header, "filename", charset, () -> place + " has a file name that");
        // The client's folders are of no use here, and a danger to code that saves the file under its name.
        return new PartNames(
                name,
                path == null ? null : path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1));
    }

    /** Browsers never escape with a backslash. Other clients do, which shows as a quote that closes no value. */
    private static boolean escapesQuotes(String disposition) {
        String[] pieces = disposition.split("\"", -1);
        for (int i = 2; i < pieces.length; i += 2) {
            String between = pieces[i].strip();
            boolean last = i == pieces.length - 1;
            if (last
                    ? !between.isEmpty() && !between.startsWith(";")
                    : !between.startsWith(";") || !between.endsWith("=")) {
                return true;
            }
        }
        return pieces.length % 2 == 0;
    }

    private static @Nullable String parameter(HeaderValue header, String key, Charset charset, Supplier<String> place) {
        String[] extended = header.parameters().getOrDefault(key + "*", "").split("'", 3);
        if (extended.length == 3) {
            return percentDecode(extended[2].replace("+", "%2B"), StrictText.charset(extended[0]), place);
        }
        String value = header.parameters().get(key);
        if (value == null) {
            return null;
        }
        String words = encodedWords(value, place);
        // The HTML standard has these three escapes and no others, so any other % is the person's own.
        return words != null
                ? words
                : characterReferences(value, charset)
                        .replace("%22", "\"")
                        .replace("%0D", "\r")
                        .replace("%0A", "\n");
    }

    /** Decodes a value that is all RFC 2047 words, as .NET sends; returns null for any other. */
    private static @Nullable String encodedWords(String value, Supplier<String> place) {
        if (!value.startsWith("=?")
                || !ENCODED_WORD.matcher(value).replaceAll("").isEmpty()) {
            return null;
        }
        StringBuilder text = new StringBuilder();
        for (Matcher word = ENCODED_WORD.matcher(value); word.find(); ) {
            Charset charset = StrictText.charset(word.group(1));
            if (word.group(2).equalsIgnoreCase("Q")) {
                String escaped = word.group(3).replace("%", "%25").replace("+", "%2B");
                text.append(percentDecode(escaped.replace('=', '%').replace('_', '+'), charset, place));
                continue;
            }
            byte[] bytes;
            try {
                bytes = Base64.getDecoder().decode(word.group(3));
            } catch (IllegalArgumentException e) {
                throw BadInput.malformed(place.get() + " is marked as Base64 but is not. Send it as plain UTF-8.");
            }
            text.append(StrictText.decode(bytes, bytes.length, charset, place));
        }
        return text.toString();
    }

    /** A browser writes a decimal character reference for a character that the form's charset lacks, and only for such a one. */
    private static String characterReferences(String value, Charset charset) {
        return CHARACTER_REFERENCE.matcher(value).replaceAll(reference -> {
            int code = Integer.parseInt(reference.group(1));
            boolean lacking = Character.isValidCodePoint(code)
                    && Character.getType(code) != Character.SURROGATE
                    && charset.canEncode()
                    && !charset.newEncoder().canEncode(Character.toString(code));
            return Matcher.quoteReplacement(lacking ? Character.toString(code) : reference.group());
        });
    }

    private static String percentDecode(String escaped, Charset charset, Supplier<String> place) {
        byte[] bytes = escaped.getBytes(UTF_8);
        return UrlEncoded.decode(bytes, 0, bytes.length, charset, place);
    }
}
