package dev.junkfood.codec;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A media type, parsed and written as the WHATWG MIME Sniffing standard does. */
record MediaType(String essence, Map<String, String> parameters) {
    private static final String TOKEN_CHARS = "[!#$%&'*+.^_`|~0-9A-Za-z-]++";
    private static final Pattern TOKEN = Pattern.compile(TOKEN_CHARS);
    private static final Pattern ESSENCE = Pattern.compile("(" + TOKEN_CHARS + "/" + TOKEN_CHARS + ") *+(?=;|\\z)");

    /** Takes printable ASCII with no space at either end; returns null if it is no media type. */
    static @Nullable MediaType parse(String text) {
        Matcher essence = ESSENCE.matcher(text);
        if (!essence.lookingAt()) {
            return null;
        }
        Map<String, String> parameters = new LinkedHashMap<>();
        int at = essence.end();
        while (at < text.length()) {
            at = readParameter(text, at + 1, parameters);
        }
        return new MediaType(essence.group(1).toLowerCase(Locale.ROOT), parameters);
    }

    /** Returns the index of the semicolon after the parameter, or the end. */
    private static int readParameter(String text, int from, Map<String, String> parameters) {
        int equals = find(text, from, ";=");
        if (!text.startsWith("=", equals)) {
            return equals;
        }
        String name = text.substring(from, equals).stripLeading().toLowerCase(Locale.ROOT);
        boolean quoted = text.startsWith("\"", equals + 1);
        StringBuilder unquoted = new StringBuilder();
        int end = find(text, quoted ? readQuoted(text, equals + 2, unquoted) : equals, ";");
        String value =
                quoted ? unquoted.toString() : text.substring(equals + 1, end).stripTrailing();
        if (TOKEN.matcher(name).matches() && (quoted || !value.isEmpty())) {
            parameters.putIfAbsent(name, value);
        }
        return end;
    }

    private static int readQuoted(String text, int from, StringBuilder value) {
        int at = from;
        while (at < text.length() && text.charAt(at) != '"') {
            if (text.charAt(at) == '\\' && at + 1 < text.length()) {
                at++;
            }
            value.append(text.charAt(at++));
        }
        return at;
    }

    private static int find(String text, int from, String stops) {
        int at = from;
        while (at < text.length() && stops.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return at;
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder(essence);
        parameters.forEach((name, value) -> text.append(';')
                .append(name)
                .append('=')
                .append(
                        TOKEN.matcher(value).matches()
                                ? value
                                : '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"'));
        return text.toString();
    }
}
