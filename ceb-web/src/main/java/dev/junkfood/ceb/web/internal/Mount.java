package dev.junkfood.ceb.web.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.MappingMatch;
import java.net.URLEncoder;

/**
 * Where an app is mounted, and what a request asks of it.
 *
 * @param base the mount's path as a client writes it, with no slash at its end
 * @param path the decoded rest: empty, or starting with a slash
 */
public record Mount(String base, String path) {
    public static Mount of(HttpServletRequest request) {
        String rest = request.getPathInfo();
        if (rest == null && request.getHttpServletMapping().getMappingMatch() == MappingMatch.DEFAULT) {
            // The mapping "/" puts the whole path in the servlet path.
            return new Mount(request.getContextPath(), request.getServletPath());
        }
        return new Mount(request.getContextPath() + encodePath(request.getServletPath()), rest == null ? "" : rest);
    }

    /** Returns the path with no slash at either end. */
    public String name() {
        int start = path.isEmpty() ? 0 : 1;
        return path.substring(start, path.length() > 1 && path.endsWith("/") ? path.length() - 1 : path.length());
    }

    public String locationOf(String name) {
        return base + "/" + encodePath(name);
    }

    public static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }

    private static String encodePath(String path) {
        return encode(path).replace("%2F", "/");
    }
}
