package dev.junkfood.ceb.web.internal.console;

import dev.junkfood.ceb.web.internal.Mount;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A link. Every page is directly under the mount, so relative links work under any path and behind any proxy. */
record Link(String label, String href, boolean current) {
    static Link to(String label, String href) {
        return new Link(label, href, false);
    }

    static Link command(String label, String id) {
        return to(label, "command?id=" + Mount.encode(id));
    }

    static Link event(String label, String id) {
        return to(label, "event?id=" + Mount.encode(id));
    }

    static Link subject(String subject) {
        return to(subject, "subject?name=" + Mount.encode(subject));
    }

    static Link correlation(String id) {
        return to(id, "correlation?id=" + Mount.encode(id));
    }

    static Link origin(String origin) {
        return to(origin, timeline(Map.of("origin", origin)));
    }

    /** Returns the timeline's address with these filters, less the empty ones. */
    static String timeline(Map<String, String> filters) {
        String query = new TreeMap<>(filters)
                .entrySet().stream()
                        .filter(filter -> !filter.getValue().isEmpty())
                        .map(filter -> filter.getKey() + "=" + Mount.encode(filter.getValue()))
                        .collect(Collectors.joining("&"));
        return query.isEmpty() ? "./" : "./?" + query;
    }
}
