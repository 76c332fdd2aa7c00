package dev.junkfood.ceb.web;

import dev.junkfood.ceb.SendOptions;
import dev.junkfood.web.HttpException;
import dev.junkfood.web.RequestId;
import jakarta.servlet.http.HttpServletRequest;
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
        return single(request, VERSION)
                .map(SendHeaders::version)
                .map(options::withExpectedVersion)
                .orElse(options);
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
