package dev.junkfood.web.internal.servlet;

import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A copy of a response's headers, to put back after {@code reset()}. */
public final class SavedHeaders {
    private static final List<String> BODY_HEADERS = List.of(
            "Content-Type",
            "Content-Length",
            "Content-Disposition",
            "Content-Encoding",
            "Content-Language",
            "Content-Location",
            "Content-Digest",
            "Content-MD5",
            "Repr-Digest",
            "Digest",
            "Transfer-Encoding",
            "Trailer",
            "Accept-Ranges",
            "ETag",
            "Last-Modified",
            "Age",
            "Location",
            "Refresh");

    private final Map<String, List<String>> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

    /** Starts with no headers. */
    public SavedHeaders() {}

    public static SavedHeaders of(HttpServletResponse response) {
        SavedHeaders saved = new SavedHeaders();
        for (String name : response.getHeaderNames()) {
            saved.headers.put(name, new ArrayList<>(response.getHeaders(name)));
        }
        return saved;
    }

    public void dropBodyHeaders(int status) {
        BODY_HEADERS.forEach(headers::remove);
        if (status != HttpServletResponse.SC_REQUESTED_RANGE_NOT_SATISFIABLE) {
            headers.remove("Content-Range");
        }
    }

    public List<String> get(String name) {
        return headers.getOrDefault(name, List.of());
    }

    public void set(String name, Collection<String> values) {
        headers.put(name, new ArrayList<>(values));
    }

    public void remove(String name) {
        headers.remove(name);
    }

    public void add(String name, String value) {
        List<String> values = headers.computeIfAbsent(name, absent -> new ArrayList<>());
        if (!values.contains(value)) {
            values.add(value);
        }
    }

    // The first value replaces, because Jetty's reset() puts Date, Server and a new session's cookie back by itself.
    public void restore(HttpServletResponse response) {
        headers.forEach((name, values) -> {
            for (int i = 0; i < values.size(); i++) {
                if (i == 0) {
                    response.setHeader(name, values.get(i));
                } else {
                    response.addHeader(name, values.get(i));
                }
            }
        });
    }
}
