package dev.junkfood.web;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Refuses state-changing requests that a browser sends for another origin's page, with no token or session.
 * {@code Sec-Fetch-Site} decides when it is there, and otherwise {@code Origin} must name this host. A request with
 * neither is not a browser's and is allowed, as are GET, HEAD and OPTIONS. Call it from a controller, or use it as a
 * filter. Immutable.
 */
public final class CrossSiteCheck implements Filter {
    private static final Set<String> SAFE_METHODS = Set.of("GET", "HEAD", "OPTIONS");
    private static final Pattern ORIGIN = Pattern.compile("[a-z][a-z0-9+.-]*://[^/?#@*\\s]+");
    private static final ErrorResponse REFUSED = ErrorResponse.of(
            403,
            "CrossSiteRequest",
            "This request came from another site's page. Send it from this site, or have the server trust that origin.");

    private final Set<String> trusted;

    /** Makes a check that trusts no other origin. */
    public CrossSiteCheck() {
        this(Set.of());
    }

    private CrossSiteCheck(Set<String> trusted) {
        this.trusted = trusted;
    }

    /**
     * Makes a check that also allows pages of these origins, such as {@code https://admin.example.com}.
     *
     * @throws IllegalArgumentException if one is not a scheme and a host with an optional port
     */
    public static CrossSiteCheck trusting(String... origins) {
        Set<String> trusted = new HashSet<>();
        for (String origin : origins) {
            if (!ORIGIN.matcher(normal(origin)).matches()) {
                throw new IllegalArgumentException("\"" + origin
                        + "\" is not an origin. Write it like \"https://example.com\", with no path or wildcard.");
            }
            trusted.add(normal(origin));
        }
        return new CrossSiteCheck(Set.copyOf(trusted));
    }

    /** Tells whether the request may go ahead. */
    public boolean allows(HttpServletRequest request) {
        if (SAFE_METHODS.contains(request.getMethod())) {
            return true;
        }
        String origin = request.getHeader("Origin");
        if (origin != null && trusted.contains(normal(origin))) {
            return true;
        }
        String site = request.getHeader("Sec-Fetch-Site");
        if (site != null) {
            return site.equals("same-origin") || site.equals("none");
        }
        return origin == null || isOwn(normal(origin), request);
    }

    /**
     * Lets an allowed request go on.
     *
     * @throws HttpException with 403 and the code {@code CrossSiteRequest} if {@link #allows} is false
     */
    public void check(HttpServletRequest request) {
        if (!allows(request)) {
            throw new HttpException(REFUSED);
        }
    }

    @Override
    public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        if (allows((HttpServletRequest) request)) {
            chain.doFilter(request, response);
        } else {
            REFUSED.send((HttpServletResponse) response);
        }
    }

    // Behind a proxy that ends TLS the request looks plain, so an https origin is accepted either way.
    private static boolean isOwn(String origin, HttpServletRequest request) {
        String host = Objects.requireNonNullElseGet(
                request.getHeader("Host"), () -> request.getServerName() + ":" + request.getServerPort());
        return origin.equals(normal("https://" + host))
                || (!request.isSecure() && origin.equals(normal("http://" + host)));
    }

    private static String normal(String origin) {
        String lower = origin.toLowerCase(Locale.ROOT);
        String defaultPort = lower.startsWith("https:") ? ":443" : ":80";
        return lower.endsWith(defaultPort) ? lower.substring(0, lower.length() - defaultPort.length()) : lower;
    }
}
