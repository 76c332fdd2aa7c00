package dev.junkfood.shop.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.junkfood.web.ErrorResponse;
import dev.junkfood.web.HttpException;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Signs in a request that has the shop's token, as a bearer token or as the password of HTTP Basic. */
final class TokenCheck implements Filter {
    private static final ErrorResponse REFUSED = ErrorResponse.of(
                    401,
                    "Unauthorized",
                    "Send the shop's token as \"Authorization: Bearer <token>\", or as the password of HTTP Basic.")
            .withHeader("WWW-Authenticate", "Basic realm=\"Widget shop\", charset=\"UTF-8\"")
            .withHeader("WWW-Authenticate", "Bearer realm=\"Widget shop\"");

    private final byte[] token;

    TokenCheck(String token) {
        this.token = token.getBytes(UTF_8);
    }

    static @Nullable String origin(HttpServletRequest request) {
        return (String) request.getSession().getAttribute("origin");
    }

    @Override
    public void doFilter(ServletRequest any, ServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        HttpServletRequest request = (HttpServletRequest) any;
        if (!MessageDigest.isEqual(offered(request.getHeader("Authorization")).getBytes(UTF_8), token)) {
            throw new HttpException(REFUSED);
        }
        // Behind TransientSession the sign-in lasts for this request, and no cookie is set.
        request.getSession().setAttribute("origin", "staff");
        chain.doFilter(request, response);
    }

    private static String offered(@Nullable String header) {
        String[] parts = Objects.toString(header, "").strip().split(" +", 2);
        if (parts.length == 2 && parts[0].equalsIgnoreCase("Bearer")) {
            return parts[1];
        } else if (parts.length == 2 && parts[0].equalsIgnoreCase("Basic")) {
            try {
                String pair = new String(Base64.getDecoder().decode(parts[1]), UTF_8);
                return pair.contains(":") ? pair.substring(pair.indexOf(':') + 1) : "";
            } catch (IllegalArgumentException notBase64) {
                return "";
            }
        }
        return "";
    }
}
