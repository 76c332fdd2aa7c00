package dev.junkfood.web.internal.input;

import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A header such as {@code text/plain; charset=utf-8}. Its value and parameter names are in lower case. */
public record HeaderValue(String value, Map<String, String> parameters) {

    public static HeaderValue parse(@Nullable String header) {
        return parse(header, true);
    }

    /** With {@code escapes}, a backslash in quotes stands for the quote or backslash after it. */
    static HeaderValue parse(@Nullable String header, boolean escapes) {
        String text = header == null ? "" : header;
        int at = until(text, 0, ";");
        String value = text.substring(0, at).strip().toLowerCase(Locale.ROOT);
        Map<String, String> parameters = new HashMap<>();
        while (at < text.length()) {
            int equals = until(text, at + 1, "=;");
            String name = text.substring(at + 1, equals).strip().toLowerCase(Locale.ROOT);
            at = equals;
            if (at < text.length() && text.charAt(at) == '=') {
                StringBuilder parameter = new StringBuilder();
                at = readParameter(text, at + 1, escapes, parameter);
                parameters.putIfAbsent(name, parameter.toString());
            }
        }
        return new HeaderValue(value, parameters);
    }

    static HeaderValue first(Map<String, List<String>> headers, String name) {
        return parse(headers.getOrDefault(name, List.of("")).get(0));
    }

    private static int readParameter(String text, int from, boolean escapes, StringBuilder into) {
        int start = until(text, from, "\";");
        if (start == text.length() || text.charAt(start) == ';') {
            into.append(text.substring(from, start).strip());
            return start;
        }
        int at = start + 1;
        for (; at < text.length() && text.charAt(at) != '"'; at++) {
            if (escapes && (text.startsWith("\\\"", at) || text.startsWith("\\\\", at))) {
                at++;
            }
            into.append(text.charAt(at));
        }
        return until(text, at, ";");
    }

    private static int until(String text, int from, String stops) {
        int at = from;
        while (at < text.length() && stops.indexOf(text.charAt(at)) < 0) {
            at++;
        }
        return at;
    }

    public boolean is(String expected) {
        return value.equals(expected);
    }

    Charset charset(Charset otherwise) {
        String name = parameters.get("charset");
        return name == null || name.isEmpty() ? otherwise : StrictText.charset(name);
    }
}
