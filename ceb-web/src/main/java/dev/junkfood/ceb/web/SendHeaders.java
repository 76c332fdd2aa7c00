package dev.junkfood.ceb.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.ceb.SendOptions;
import dev.junkfood.web.HttpException;
import dev.junkfood.web.RequestId;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URLDecoder;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Reads a send's options from a request's headers. */
final class SendHeaders {
    private static final String KEY = "Idempotency-Key";
    private static final String VERSION = "Expected-Version";
    private static final int LONGEST_KEY = 255;

    private SendHeaders() {}

    static SendOptions read(HttpServletRequest request, String origin) {
        SendOptions options = SendOptions.from(origin);
        options = RequestId.of(request).map(options::withCorrelationId).orElse(options);
        options = single(request, KEY)
                .map(key -> idFor(origin, key))
                .map(options::withId)
                .orElse(options);
        String versions = String.join(",", Collections.list(request.getHeaders(VERSION)));
        return versions.contains("=")
                ? withVersions(options, versions)
                : single(request, VERSION)
                        .map(SendHeaders::version)
                        .map(options::withExpectedVersion)
                        .orElse(options);
    }

    /** Reads pairs such as {@code account/a=3, account/b=0}, in which a subject is percent-encoded. */
    private static SendOptions withVersions(SendOptions given, String pairs) {
        SendOptions options = given;
        for (String pair : pairs.split(",", -1)) {
            int equals = pair.lastIndexOf('=');
            String subject = equals < 0 ? "" : decoded(pair.substring(0, equals).strip());
            if (subject.isEmpty() || options.expectedVersions().containsKey(subject)) {
                throw bad(VERSION, "must name each subject once, as in \"account/a=3, account/b=0\".");
            }
            options = options.withExpectedVersion(
                    subject, version(pair.substring(equals + 1).strip()));
        }
        return options;
    }

    @SuppressWarnings("UnusedException") // The decoder's message says no more.
    private static String decoded(String subject) {
        try {
            return URLDecoder.decode(subject.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw bad(VERSION, "has a % that starts no escape. Percent-encode each subject.");
        }
    }

    /** A version 8 UUID from the origin and the key, so that two callers with one key never meet. */
    private static String idFor(String origin, String sent) {
        // The IETF draft puts the key in quotes, and most clients do not.
        boolean quoted = sent.length() >= 2 && sent.startsWith("\"") && sent.endsWith("\"");
        String key = quoted ? sent.substring(1, sent.length() - 1) : sent;
        if (key.isBlank() || key.length() > LONGEST_KEY) {
            throw bad(KEY, "must have 1 to " + LONGEST_KEY + " characters. Use a new UUID for each request.");
        }
        return HashedIds.of(origin.length() + ":" + origin + key);
    }

    private static long version(String text) {
        if (!text.matches("[0-9]{1,18}")) {
            throw bad(
                    VERSION,
                    "must be a whole number: the version of the subject's last event, or 0 for a new subject.");
        }
        return Long.parseLong(text);
    }

    private static Optional<String> single(HttpServletRequest request, String name) {
        List<String> values = Collections.list(request.getHeaders(name));
        if (values.stream().distinct().count() > 1) {
            throw bad(name, "is sent with two values. Send one.");
        }
        return values.stream().findFirst().map(String::strip);
    }

    private static HttpException bad(String header, String fault) {
        return new HttpException(400, "BadRequest", "The header " + header + " " + fault);
    }
}
